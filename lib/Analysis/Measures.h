// The figures of a case other than worst responses and peak queues. They exist
// whether or not the network has a query for them.

#ifndef CREOL_LIB_ANALYSIS_MEASURES_H
#define CREOL_LIB_ANALYSIS_MEASURES_H

#include "Answers.h"

#include "creol/Lower/Lower.h"

#include <map>

namespace creol::analysis {

/// A method of one object.
struct MethodRef {
  /// A position in Legend::Objects.
  unsigned Object = 0;
  std::string Method;

  bool operator<(const MethodRef &Other) const {
    return std::tie(Object, Method) < std::tie(Other.Object, Other.Method);
  }
  bool operator==(const MethodRef &Other) const {
    return Object == Other.Object && Method == Other.Method;
  }
};

/// From the call of an activation of From to the end of an activation of To
/// that descends from it. Both figures are Figure::None if none ever does.
struct Latency {
  MethodRef From, To;
  Figure Least{Figure::Seeks::Least}, Greatest{};
};

/// How the objects of a system call an operation that has no pattern.
struct Traffic {
  const ast::Operation *Op = nullptr;
  /// Between two arrivals; Figure::None if there is at most one.
  Figure LeastGap{Figure::Seeks::Least};
  /// From the send until the caller can see the reply.
  Figure LeastReply{Figure::Seeks::Least}, GreatestReply{};
};

/// An activation in a run. Its caller comes before it in their list.
struct Lifespan {
  unsigned Object = 0;
  llvm::StringRef Method;
  bool HasDeadline = false;
  std::optional<unsigned> Caller;
  Ticks Called = 0;
  std::optional<Ticks> Ended = {};
};

struct Measures {
  /// The lowering has checked the names in Asked.
  static Measures of(const ast::Program &P, const lower::Legend &Key,
                     const LowerOptions &Asked);

  /// Null if it is not asked for.
  Figure *bestResponse(unsigned Object, llvm::StringRef Method);
  /// Null if the operation has a pattern, or the class is checked alone.
  Traffic *traffic(unsigned Object, llvm::StringRef Method);

  /// Takes in the best responses and the latencies of one run. UpTo gives the
  /// run up to the end of an activation.
  void observe(llvm::ArrayRef<Lifespan> Run, Ticks Unit,
               llvm::function_ref<Figure::Witness(unsigned)> UpTo);

  /// With `--best`, for each method: over its activations that have a deadline.
  std::map<MethodRef, Figure> BestResponses;
  /// In the order of LowerOptions::Latencies.
  std::vector<Latency> Latencies;
  /// Nobody asks for these, so no stage runs for their sake.
  std::map<MethodRef, Traffic> Unpatterned;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_MEASURES_H
