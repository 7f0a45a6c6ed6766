// A call of `verify` that can go on after it has run out of work.

#ifndef CREOL_LIB_ENGINE_VERIFIER_H
#define CREOL_LIB_ENGINE_VERIFIER_H

#include "Support/Budget.h"
#include "creol/Engine/Compile.h"

namespace creol::engine {

class Verifier {
public:
  /// Of the options, only Threads, Vectors, OnProgress and DeepestFirst count.
  /// The budget and the model's source must outlive this.
  Verifier(const CompiledModel &Model, const Options &Opts, Budget &Limits);
  ~Verifier();

  /// Returns all that is known. After Ending::OutOfWork and Budget::allowUpTo,
  /// it goes on where it stopped, to the same end as one unbroken call. It
  /// stops at the same point with any number of threads.
  Outcome run();

private:
  struct Implementation;
  std::unique_ptr<Implementation> Self;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_VERIFIER_H
