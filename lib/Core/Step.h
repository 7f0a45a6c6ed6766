// The rules of execution, written once: what it means to start a job, to carry
// out its next statement, and to end it. The numbers are those of the rules in
// docs/creol-check.md.
//
// Step knows nothing of how time passes or how the queue is kept. The class
// Time, which derives from it, does: over numbers for a single run, or over
// zones for all runs at once. It provides these, where a job is a number:
//
//   Instant after(Amount)     now, plus so long
//   Job &job(Who)
//   unsigned add(Job)         takes a job that the object has called
//   void enqueue(Who)         it joins the back of the queue
//   void travel(Who, Range)   it will join the queue after so long
//   unsigned sendAway(Who, S) the number of a call that another will answer;
//                             Time later calls receive for it
//   void catchUp(Who)         lets its replies, and it itself, arrive if they
//                             have by now
//   void hold(Who, Call)      it keeps the processor until that call's reply
//   void started(Who), stepped(Who, S, Branch), ended(Who)
//
// and the choices of a Chooser.

#ifndef CREOL_LIB_CORE_STEP_H
#define CREOL_LIB_CORE_STEP_H

#include "Core/Memory.h"

#include "llvm/ADT/BitVector.h"

namespace creol::core {

enum class Status : uint8_t {
  Coming, ///< It is on its way, or may be.
  Queued,
  Running,
  Blocked, ///< In a `t?`.
  Ended,
};

/// An activation. Extra is what one kind of time needs besides.
template <typename Instant, typename Extra> struct Job : Extra {
  CallId Call;
  Status Is = Status::Coming;
  /// For a call from outside, chosen when it starts.
  std::optional<Frame> Locals = {};
  /// When the deadline passes that it ranks by, if it has one.
  std::optional<Instant> Due = {};
  /// The statement that it waits in, if any.
  const Statement *WaitsIn = nullptr;
  /// The job that has sent it, if that is of the same object.
  std::optional<unsigned> Caller = {};
  bool StartsUp = false;
};

/// What an object has besides its jobs.
struct Fields {
  std::vector<int32_t> Values;
  /// Whether the start-up call of `init` has yet to end.
  bool IsConstructing = false;
};

/// What runs have shown of the code.
struct Sightings {
  explicit Sightings(const Class &Code)
      : Begun(Code.StatementCount), Failing(Code.StatementCount),
        Broken(Code.Invariants.size()) {}

  /// By Statement::Number: those that a run begins, and the assertions that may
  /// fail.
  llvm::BitVector Begun, Failing;
  /// For each invariant, whether it may fail.
  llvm::BitVector Broken;
};

template <typename Time, typename AnyJob> class Step : protected Chooser {
protected:
  Step(const Part &Of, Fields &Own, Sightings &Seen)
      : Of(Of), Data(Of, Own.Values, *this), Own(Own), Seen(Seen) {}
  ~Step() = default;

  /// Rule 1. Returns the job that must start first, if any.
  std::optional<unsigned> boot() {
    Data.initialise();
    checkInvariants();
    std::optional<unsigned> Init;
    for (const Source &From : Of.Sources) {
      if (From.Is != Source::Kind::StartUp)
        break;
      AnyJob New = called(From.Calls);
      New.StartsUp = true;
      unsigned Who = time().add(std::move(New));
      join(Who);
      if (Of[From.Calls].Runs == Of.code().Init)
        Init = Who;
    }
    Own.IsConstructing = Init.has_value();
    return Init;
  }

  /// A job that is called now.
  AnyJob called(CallId Made) {
    AnyJob New;
    New.Call = Made;
    if (Of[Made].hasDeadline())
      New.Due = time().after(Of[Made].Deadline);
    return New;
  }

  /// Rule 3.
  void join(unsigned Who) {
    job(Who).Is = Status::Queued;
    time().enqueue(Who);
  }

  /// Whether a job in the queue may be enabled only at times.
  bool isGuarded(const AnyJob &J) const {
    return J.StartsUp || (J.WaitsIn && J.WaitsIn->Condition);
  }

  /// Rules 1 and 3.
  bool isEnabled(const AnyJob &J) {
    if (J.Is != Status::Queued || waitsForInit(J))
      return false;
    const Expr *Guard = J.WaitsIn ? J.WaitsIn->Condition : nullptr;
    if (!Guard || Data.enables(*Guard, *J.Locals))
      return true;
    MayWakeUnseen |= Guard->HasUnknown && Data.evaluate(*Guard, *J.Locals).High;
    return false;
  }

  /// It gets the processor, or gets it back.
  void start(unsigned Who) {
    AnyJob &J = job(Who);
    if (!J.Locals)
      J.Locals = Data.enter(Of.routine(J.Call));
    time().started(Who);
    J.Is = Status::Running;
    J.WaitsIn = nullptr;
  }

  /// The statement that a running job begins; null if it is at its end.
  const Statement *begin(unsigned Who) {
    const Routine &Runs = Of.routine(job(Who).Call);
    Point At = job(Who).Locals->At;
    if (At == Runs.end())
      return nullptr;
    Seen.Begun.set(Runs[At].Number);
    return &Runs[At];
  }

  /// Rule 2: that statement has taken its time, and has its effect. Returns who
  /// has the processor next, if anybody. After a fault, Data.Failed is set.
  std::optional<unsigned> execute(unsigned Who, const Statement &S) {
    if (!S.LabelsRead.empty())
      time().catchUp(Who);
    for (unsigned Read : S.LabelsRead)
      Data.Failed |= label(Who, Read).Is == Label::Kind::Unsent;

    unsigned Branch = effect(Who, S);
    if (Data.Failed)
      return std::nullopt;
    bool Waits = S.mayWait() && Branch;
    job(Who).Locals->At = S.Exits[Waits ? 0 : Branch].Next;
    time().stepped(Who, S, Branch);
    if (!Waits)
      return Who;
    return job(Who).Is == Status::Queued ? std::nullopt : block(Who, S);
  }

  /// A running job is at its end. Returns its caller, if that was blocked on it
  /// and so goes on at once (rule 5).
  std::optional<unsigned> finish(unsigned Who) {
    AnyJob &J = job(Who);
    std::optional<unsigned> Caller = J.Caller;
    if (J.StartsUp && Of[J.Call].Runs == Of.code().Init)
      Own.IsConstructing = false;
    time().ended(Who);
    job(Who).Is = Status::Ended;
    job(Who).Locals.reset();
    return Caller && receive(*Caller, {Label::Kind::Own, Who}) ? Caller
                                                               : std::nullopt;
  }

  /// The label of a job that is bound to a call, if one still is.
  std::optional<unsigned> labelFor(const AnyJob &J, Label Owed) const {
    for (unsigned Each = 0; J.Locals && Each != J.Locals->Labels.size(); ++Each)
      if (J.Locals->Labels[Each] == Owed)
        return Each;
    return std::nullopt;
  }

  /// A reply comes. Returns whether the job was blocked on it, and has started
  /// again.
  bool receive(unsigned Who, Label Owed) {
    AnyJob &J = job(Who);
    std::optional<unsigned> Bound = labelFor(J, Owed);
    if (!Bound)
      return false;
    label(Who, *Bound) = {Label::Kind::Replied};
    if (J.Is != Status::Blocked || J.WaitsIn->Label != Bound)
      return false;
    start(Who);
    return true;
  }

  const Part &Of;
  Memory Data;
  /// Whether abstracted data could have enabled a job that was taken to be
  /// disabled.
  bool MayWakeUnseen = false;

private:
  Time &time() { return static_cast<Time &>(*this); }
  AnyJob &job(unsigned Who) { return time().job(Who); }
  Label &label(unsigned Who, unsigned Number) {
    return job(Who).Locals->Labels[Number];
  }

  bool waitsForInit(const AnyJob &J) const {
    return J.StartsUp && Own.IsConstructing && Of[J.Call].Runs == Of.code().Run;
  }

  void checkInvariants() {
    for (unsigned I = 0; I != Of.code().Invariants.size(); ++I)
      if (!Data.holds(Of.code().Invariants[I]))
        Seen.Broken.set(I);
  }

  /// Returns the exit that a statement takes; if it may wait, whether it does.
  unsigned effect(unsigned Who, const Statement &S) {
    Frame &Locals = *job(Who).Locals;
    switch (S.Is) {
    case Statement::Kind::Skip:
      return 0;
    case Statement::Kind::Assert:
      if (!Data.evaluate(*S.Condition, Locals).Low)
        Seen.Failing.set(S.Number);
      return 0;
    case Statement::Kind::Assign:
      Data.assign(S, Locals);
      checkInvariants();
      return 0;
    case Statement::Kind::Send:
      send(Who, S);
      return 0;
    case Statement::Kind::Get:
      if (Label Owed = Locals.Labels[*S.Label]; Owed.Is == Label::Kind::Own)
        time().catchUp(Owed.Call);
      return label(Who, *S.Label).Is != Label::Kind::Replied;
    case Statement::Kind::Release:
      return suspend(Who, S);
    case Statement::Kind::Await:
      return Data.branch(S, Locals) && suspend(Who, S);
    case Statement::Kind::If:
    case Statement::Kind::While:
    case Statement::Kind::Choose:
      return Data.branch(S, Locals);
    }
    llvm_unreachable("not a statement");
  }

  bool suspend(unsigned Who, const Statement &S) {
    job(Who).WaitsIn = &S;
    join(Who);
    return true;
  }

  /// Sending on a label forgets the call that it was bound to.
  void send(unsigned Who, const Statement &S) {
    const Route &Way = Of[S.Site];
    std::optional<Frame> Passed = Data.pass(Way, *job(Who).Locals);
    if (Data.Failed)
      return;
    Label Owed;
    switch (Way.To) {
    case Route::Kind::Self:
      Owed = {Label::Kind::Own, callSelf(Who, Way.As, std::move(*Passed))};
      break;
    case Route::Kind::Peer:
    case Route::Kind::Outside:
      if (S.Label)
        Owed = {Label::Kind::Away, time().sendAway(Who, S)};
      break;
    }
    if (S.Label)
      label(Who, *S.Label) = Owed;
  }

  unsigned callSelf(unsigned Caller, CallId Made, Frame Passed) {
    const Call &Timing = Of[Made];
    // A late reply from the object itself is left to the network.
    Data.Failed |= Timing.Back.has_value();
    AnyJob New = called(Made);
    New.Locals = std::move(Passed);
    New.Caller = Caller;
    if (Timing.IsHelper)
      New.Due = job(Caller).Due;
    unsigned Who = time().add(std::move(New));
    if (Timing.Delay)
      time().travel(Who, *Timing.Delay);
    else
      join(Who);
    return Who;
  }

  /// Rule 5: a `t?` finds no reply.
  std::optional<unsigned> block(unsigned Who, const Statement &S) {
    Label Owed = label(Who, *S.Label);
    job(Who).Is = Status::Blocked;
    job(Who).WaitsIn = &S;
    if (Owed.Is == Label::Kind::Away) {
      time().hold(Who, Owed.Call);
      return Who;
    }
    if (!isEnabled(job(Owed.Call)))
      return std::nullopt;
    start(Owed.Call);
    return Owed.Call;
  }

  Fields &Own;
  Sightings &Seen;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_STEP_H
