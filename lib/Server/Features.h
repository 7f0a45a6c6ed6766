// The answers to an editor's questions about one text.

#ifndef CREOL_LIB_SERVER_FEATURES_H
#define CREOL_LIB_SERVER_FEATURES_H

#include "Snapshot.h"
#include "creol/Analysis/Check.h"

namespace creol::server {

// Definition.cpp

/// A Location, or null.
llvm::json::Value findDefinition(const Snapshot &S, SourceLoc At);

// Outline.cpp

/// DocumentSymbols if the editor nests them, else SymbolInformation.
llvm::json::Value outline(const Snapshot &S, const Capabilities &Editor);

// Annotations.cpp

struct Hover {
  SourceRange Range;
  std::string Markdown;
};

/// Explains the annotation or the constant that is there.
std::optional<Hover> explainTiming(const Snapshot &S, SourceLoc At);
llvm::json::Value complete(const Snapshot &S, Position At,
                           const Capabilities &Editor);
llvm::json::Value tokenLegend();
llvm::json::Value semanticTokens(const Snapshot &S);

/// The words and numbers of an annotation, without its key.
std::vector<SourceMap::Piece> valuesOf(const SourceMap::Annotation &A);

// Problems.cpp

/// D as the protocol's Diagnostic. Files knows the files that D names.
llvm::json::Value describeProblem(const Snapshot &S, const Diagnostic &D,
                                  const Diagnostics &Files,
                                  const Capabilities &Editor);
/// The command whose arguments are a file's URI and version, and an edit to it.
constexpr llvm::StringLiteral FixCommand = "creol.fix";
/// The CodeActions, or the Commands, for the diagnostics on some lines.
llvm::json::Value quickFixes(const Snapshot &S, int64_t Version,
                             PositionRange Lines, const Capabilities &Editor);

// Verdicts.cpp

/// What is shown at the name of a class, an object or a method.
struct Figure {
  SourceRange Name;
  /// One line, for a code lens.
  std::string Title;
  /// What the answer rests on, or why there is none.
  std::vector<std::string> Remarks;
};

struct Verdicts {
  /// As the editor gets them, without what the snapshot has reported.
  llvm::json::Array Problems;
  std::vector<Figure> Figures;
};

/// Checks the file, and returns the verdicts in a form that can leave the
/// process.
llvm::json::Value checkFile(const Snapshot &S, const analysis::Request &Asked,
                            const Capabilities &Editor);
/// Takes that form back, or says why the check has failed.
Verdicts readVerdicts(const Snapshot &S,
                      llvm::Expected<llvm::json::Value> Answer,
                      const Capabilities &Editor);

} // namespace creol::server

#endif // CREOL_LIB_SERVER_FEATURES_H
