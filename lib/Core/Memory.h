// The data of one object in one run, and what statements do to it.

#ifndef CREOL_LIB_CORE_MEMORY_H
#define CREOL_LIB_CORE_MEMORY_H

#include "Core/Part.h"

namespace creol::core {

/// What a label of an activation is bound to.
struct Label {
  /// The reply is owed by the object itself, or by another.
  enum class Kind : uint8_t { Unsent, Replied, Own, Away };
  Kind Is = Kind::Unsent;
  /// While it is owed: the number of the job, or of the call that is away.
  unsigned Call = 0;

  bool operator==(Label Other) const {
    return Is == Other.Is && Call == Other.Call;
  }
};

/// The position, variables and labels of one activation.
struct Frame {
  Point At = 0;
  llvm::SmallVector<int32_t, 2> Values;
  llvm::SmallVector<Label, 1> Labels;
};

/// Makes the choices that the data leaves open.
class Chooser {
public:
  virtual int32_t value(Range Values) = 0;
  /// One of the branches of S whose guards may hold. There is none only if a
  /// reply has come between a choice and the `await` before it.
  virtual unsigned branch(const Statement &S,
                          llvm::ArrayRef<unsigned> Open) = 0;

protected:
  ~Chooser() = default;
};

class Memory {
public:
  Memory(const Part &Of, std::vector<int32_t> &Fields, Chooser &Choose)
      : Of(Of), Fields(Fields), Choose(Choose) {}

  void initialise();
  /// For a call from outside, which may pass anything.
  Frame enter(const Routine &Runs);
  /// Reads the arguments of a call, and checks their ranges. For a call to the
  /// object itself, returns the callee's frame.
  std::optional<Frame> pass(const Route &Way, const Frame &Caller);
  void assign(const Statement &S, Frame &In);
  /// Takes one of the exits of S that may be open, and returns its position. An
  /// `await` has a second, on which it waits.
  unsigned branch(const Statement &S, const Frame &In);

  /// More than one value only through abstracted data.
  Range evaluate(const Expr &E, const Frame &In);
  /// Whether a suspended `await` is certain to be enabled.
  bool enables(const Expr &Guard, const Frame &In);
  /// Whether a condition on fields is certain to hold.
  bool holds(const Invariant &I) const;

  /// The values chosen since the last call of this, in order.
  std::vector<int32_t> takeChosen() { return std::exchange(Chosen, {}); }

  /// Whether a statement could not be carried out, and whether one depended on
  /// abstracted data.
  bool Failed = false, Guessed = false;

private:
  template <typename Use> auto evaluating(const Frame &In, const Use &With);
  Range read(const Expr &Leaf, const Frame &In) const;
  int32_t choose(Range Values);
  int32_t stored(const Expr &E, const Frame &In, const Variable &Into);

  const Part &Of;
  std::vector<int32_t> &Fields;
  Chooser &Choose;
  std::vector<int32_t> Chosen;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_MEMORY_H
