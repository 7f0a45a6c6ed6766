// What the terminal and the page share: their wording, their order, and their
// advice.

#ifndef CREOL_LIB_REPORT_WORDS_H
#define CREOL_LIB_REPORT_WORDS_H

#include "creol/Analysis/Result.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <variant>

namespace creol::report {

// Words.cpp

/// Such as `Coordinator under edf`, or `logger (Logger) under fcfs`.
std::string title(const analysis::ObjectResult &O);
/// The same for the points of a sweep, such as `The system under edf, fcfs`.
std::string title(llvm::ArrayRef<const analysis::Result *> Points);

/// Such as `invariant n < 3: holds`.
std::string headline(const analysis::Property &P);
std::string headline(const analysis::Contracts &C);
std::string headline(const analysis::LatencyResult &L, llvm::StringRef Unit);

/// The heading of a column of times, such as `slack (ms)`.
std::string inUnit(llvm::StringRef Heading, llvm::StringRef Unit);

/// All of a result's answers in a few words.
std::string summary(const analysis::Result &R, llvm::StringRef Unit);

/// A figure, or a dash.
std::string figure(std::optional<int64_t> Value);

/// A figure whose ends may not meet, such as `1230..1410`, or `..1410` if no
/// run was found.
std::string response(const analysis::MethodResult &M);
std::string bestResponse(const analysis::MethodResult &M);
std::string peakQueue(const analysis::ObjectResult &O);

using Table = std::vector<std::vector<std::string>>;

/// The headings, of which Response is one, then a row for each method.
Table figuresOf(const analysis::ObjectResult &O, llvm::StringRef Response,
                bool WithBest, llvm::StringRef Unit);

/// Whether anything is known of the figures, and whether one is a range.
bool hasFigures(const analysis::ObjectResult &O);
bool hasRanges(const analysis::ObjectResult &O);
bool hasRanges(const analysis::LatencyResult &L);
/// Whether best responses were asked for.
bool hasBest(const analysis::ObjectResult &O);
/// What a range means, and how to narrow it.
extern const char *const AboutRanges;

/// Such as `3, 7-9`.
std::string lineList(const std::vector<unsigned> &Lines);

/// What any of the results assumes, each once.
std::vector<analysis::Remark>
assumptionsOf(llvm::ArrayRef<const analysis::Result *> Results);

/// The first limit or budget that any of the results met, or null.
const analysis::Cause *
firstLimit(llvm::ArrayRef<const analysis::Result *> Results);

/// The results of a sweep for one class and scheduler, by point.
std::vector<std::vector<const analysis::Result *>>
seriesOf(const analysis::Study &S);

// Outline.cpp

/// One answer of a result.
struct Part {
  analysis::Status Is;
  std::string Headline;
  std::variant<const analysis::ObjectResult *, const analysis::Contracts *,
               const analysis::LatencyResult *, const analysis::Property *>
      About;
};

/// What is violated comes first, then what is inconclusive.
std::vector<Part> partsOf(const analysis::Result &R, llvm::StringRef Unit);

/// The results of each class, one for each scheduler, in that order too.
std::vector<llvm::ArrayRef<analysis::Result>>
groupsOf(const analysis::Study &S);

/// What the exit status says, and which answers decide it.
std::string outcome(const analysis::Study &S);

// Advice.cpp

/// What to change.
struct Advice {
  std::string Headline;
  /// Sentences that explain it.
  std::vector<std::string> Notes = {};
  /// Creol to paste, each with the line that it belongs on.
  std::vector<analysis::Remark> Annotations = {};
  bool WasAsked = true;
};

/// The priorities, the headroom and the patterns, as far as the result has
/// them.
std::vector<Advice> adviceOf(const analysis::Result &R);

} // namespace creol::report

#endif // CREOL_LIB_REPORT_WORDS_H
