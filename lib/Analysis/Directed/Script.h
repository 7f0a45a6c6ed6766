// A run of one object as the timed actions that make it, which is enough to
// execute it on the lowered network.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_SCRIPT_H
#define CREOL_LIB_ANALYSIS_DIRECTED_SCRIPT_H

#include "Core/System.h"

#include "creol/Analysis/Run.h"

namespace creol::analysis {

struct Action {
  enum class Kind {
    Period, ///< A period of From ends, and its call may come later.
    Call,   ///< From makes a call.
    Arrive, ///< The delayed call Who joins the queue.
    Start,  ///< Who gets the processor, or gets it back.
    Step,   ///< The statement At of Who ends.
    Reply,  ///< The call that Who sent at At is answered.
  };
  Kind Is = Kind::Call;
  Ticks Time = 0;
  /// A position in Object::Sources.
  unsigned From = 0;
  /// Activations are numbered in the order of their calls.
  unsigned Who = 0;
  const core::Statement *At = nullptr;
  /// The exit that a test or a choice takes. It is 1 if the activation waits.
  unsigned Branch = 0;
  /// What a first Start gives to the inputs of a call from outside, and what a
  /// Step stores of abstracted data.
  std::vector<int32_t> Values = {};
};

struct Script {
  std::vector<Action> Actions;
  Ticks Denominator = 1;
  /// The values of the class's kept parameters.
  std::vector<int32_t> Parameters;
  /// Whether nothing comes between freeing the processor and giving it away.
  bool IsAtomic = true;
  /// The most activations alive at once.
  unsigned Slots = 0;
  /// The activation whose end it leads to, if any.
  std::optional<unsigned> Measured;
  /// If a deadline is missed after the last action, when that shows.
  std::optional<Ticks> Miss;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_SCRIPT_H
