// What an activation does with the processor, up to where it frees it.

#include "Transition.h"

#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;
using namespace creol::ast;
using Status = Job::Status;
using Kind = Happening::Kind;

/// Lets the time of the last statements pass, since something will notice it.
void Transition::settle() {
  S.Now = S.Zone.later(S.Now, std::exchange(Unsettled, {}));
  if (!History)
    return;
  auto Last = llvm::find_if(llvm::reverse(*History), [](const Happening &H) {
    return H.Is == Kind::Step || H.Is == Kind::Start;
  });
  if (!Last->At)
    Last->At = S.Now;
}

void Transition::checkInvariants() {
  const std::vector<Invariant> &All = Of.Model.Class->Invariants;
  for (unsigned I = 0; I != All.size(); ++I)
    if (!Data.holds(All[I].Condition))
      Seen.Broken.set(I);
}

void Transition::start(unsigned Who) {
  Job &J = S.Jobs[Who];
  if (J.Is == Status::Coming)
    note({Kind::Arrived, Who});
  if (!J.Locals)
    J.Locals = Data.enter(J.Runs.Method);
  J.Is = Status::Running;
  J.Arrival.reset();
  J.WaitsIn = {};
  note({Kind::Start, Who, 0, S.Now, {}, {}, Data.takeChosen()});
}

void Transition::send(unsigned Who, StmtId At) {
  const Stmt &Send = P[At];
  Frame::Label Bound;
  if (Send.Callee.To == Receiver::Self) {
    Job New;
    New.Runs = Of.Model.callee(Send.Callee);
    New.Locals = Data.enter(New.Runs.Method, Send, *S.Jobs[Who].Locals);
    New.Due = New.Runs.Borrows ? S.Jobs[Who].Due
                               : std::optional(S.Now + New.Runs.Deadline);
    New.Is = Status::Running;
    Unsupported |= New.Runs.RepliesLate;
    if (New.Runs.IsDelayed) {
      New.Is = Status::Coming;
      New.Arrival = S.Zone.later(S.Now, New.Runs.Delay);
    }
    Bound = {Frame::Label::Own, unsigned(S.Jobs.size())};
    note({Kind::Sent, Bound.Call, 0, New.Arrival});
    S.Jobs.push_back(std::move(New));
    if (S.Jobs.back().Is != Status::Coming)
      enqueue(Bound.Call);
  } else if (!Send.Label.empty()) {
    const bounds::Peer *Other = Of.Model.Around.peer(At);
    std::optional<unsigned> Channel = Other ? Other->Channel : std::nullopt;
    Bound = {Frame::Label::Outside, unsigned(S.Flights.size())};
    S.Flights.push_back(
        {S.Zone.later(S.Now, Of.Model.replyWindow(At)), Channel, false});
    note({Kind::Flies,
          Who,
          Data.labelNumber(Send.Label, *S.Jobs[Who].Locals),
          S.Flights.back().Reply,
          {},
          At});
    if (Channel) {
      unsigned Flying = llvm::count_if(S.Flights, [&](const Flight &F) {
        return F.Channel == Channel && !F.HasLanded &&
               S.Zone.allows({S.Now, F.Reply});
      });
      Seen.InFlight[*Channel] = std::max(Seen.InFlight[*Channel], Flying);
    }
  }
  if (!Send.Label.empty())
    Data.label(Send.Label, *S.Jobs[Who].Locals) = Bound;
}

/// A `t?` that finds no reply. Returns who has the processor next, if anybody.
std::optional<unsigned> Transition::wait(unsigned Who, StmtId At,
                                         bool CalleeHasCome) {
  Frame::Label Label = Data.label(P[At].Label, *S.Jobs[Who].Locals);
  if (Label.Is == Frame::Label::Outside) {
    S.Now = S.Flights[Label.Call].Reply;
    land(Label.Call);
    start(Who);
    return Who;
  }
  S.Jobs[Who].Is = Status::Blocked;
  S.Jobs[Who].WaitsIn = At;
  Job &Callee = S.Jobs[Label.Call];
  if (Callee.Is == Status::Coming ? !CalleeHasCome : !isEnabled(Callee)) {
    countQueue();
    return std::nullopt;
  }
  start(Label.Call);
  return Label.Call;
}

/// Returns the caller if that is blocked on it.
std::optional<unsigned> Transition::finish(unsigned Who) {
  settle();
  countQueue();
  Ended.push_back({Who, S.Now});
  note({Kind::End, Who, 0, S.Now});
  S.Jobs[Who].Is = Status::Ended;
  S.Jobs[Who].Locals.reset();
  std::optional<unsigned> Caller;
  for (unsigned Other = 0; Other != S.Jobs.size(); ++Other) {
    Job &J = S.Jobs[Other];
    J.WaitsForInit &= !S.Jobs[Who].IsInit;
    if (!J.Locals)
      continue;
    for (Frame::Label &Label : J.Locals->Labels) {
      if (Label.Is != Frame::Label::Own || Label.Call != Who)
        continue;
      Label = {Frame::Label::Replied};
      if (J.Is == Status::Blocked &&
          &Label == &Data.label(P[J.WaitsIn].Label, *J.Locals))
        Caller = Other;
    }
  }
  if (std::optional<unsigned> Client = S.Jobs[Who].Client)
    addClientCall(*Client);
  if (Caller)
    start(*Caller);
  return Caller;
}

static bool readsReplies(const Program &P, const Stmt &S) {
  return S.Kind == StmtKind::Get || llvm::any_of(readsOf(S), [&](ExprId E) {
           return contains(P, E, ExprKind::Replied);
         });
}

/// Decides what a statement will find of the replies, and of a callee that it
/// blocks on. Returns false if that callee is still on its way.
bool Transition::prepare(unsigned Who, const Stmt &Next) {
  if (!readsReplies(P, Next))
    return true;
  settle();
  learnReplies(&S.Jobs[Who]);
  if (Next.Kind != StmtKind::Get)
    return true;
  Frame::Label Label = Data.label(Next.Label, *S.Jobs[Who].Locals);
  if (Label.Is != Frame::Label::Own)
    return true;
  const Job &Callee = S.Jobs[Label.Call];
  learnReplies(&Callee);
  if (Callee.Is != Status::Coming)
    return true;
  if (!hasCome(*Callee.Arrival))
    return false;
  note({Kind::Arrived, Label.Call});
  return true;
}

/// Executes one statement. Returns who has the processor next, if anybody.
std::optional<unsigned> Transition::step(unsigned Who) {
  StmtId At = S.Jobs[Who].Locals->At;
  if (!At)
    return finish(Who);
  const Stmt &Next = P[At];
  ++Statements;
  Seen.Begun.set(At.Value);
  Unsettled = {Unsettled.Low + Next.Time->Low,
               Unsettled.High + Next.Time->High};
  size_t Noted = History ? History->size() : 0;
  note({Kind::Step, Who, 0, std::nullopt, {}, At});

  bool CalleeHasCome = prepare(Who, Next);
  unsigned Branch = Data.execute(Next, *S.Jobs[Who].Locals);
  if (Of.Model.Around.peer(At))
    for (const Variable *Input : Of.Model.inputsAt(At))
      Data.evaluate(Next.Callee.Arguments.at(Input->Position),
                    *S.Jobs[Who].Locals, Input);
  if (isOver())
    return std::nullopt;
  if (Next.Kind == StmtKind::Assign)
    checkInvariants();
  if (Next.Kind == StmtKind::Assert && Branch)
    Seen.Failing.set(At.Value);
  if (Next.Kind == StmtKind::Send &&
      (Next.Callee.To == Receiver::Self || !Next.Label.empty())) {
    settle();
    send(Who, At);
  }
  bool Suspends = Next.Kind == StmtKind::Release ||
                  (Next.Kind == StmtKind::Await && Branch);
  if (Suspends) {
    settle();
    S.Jobs[Who].WaitsIn = At;
    enqueue(Who);
    countQueue();
  }
  S.Jobs[Who].Locals->At = Of.Methods.next(At, Branch);
  if (History) {
    // What was decided for the statement has happened before its end.
    (*History)[Noted].Number = Branch;
    (*History)[Noted].Values = Data.takeChosen();
    std::stable_partition(History->begin() + Noted, History->end(),
                          [](const Happening &H) {
                            return H.Is != Kind::Step && H.Is != Kind::Sent &&
                                   H.Is != Kind::Flies;
                          });
  }
  if (Next.Kind != StmtKind::Get || !Branch)
    return Suspends ? std::nullopt : std::optional(Who);
  return wait(Who, At, CalleeHasCome);
}

void Transition::runFrom(unsigned Who) {
  start(Who);
  for (std::optional<unsigned> Next = Who; Next && !isOver();)
    Next = step(*Next);
}
