// Words for what goes wrong between activations and between objects.

#include "Explain.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using llvm::formatv;

namespace {
struct Seat {
  unsigned Object, Slot;
};
} // namespace

/// The activation whose end this one is blocked on, if it is a real one. The
/// numbering is that of `slotHandle` in the model.
static std::optional<Seat> blockedOn(const Replay &Seen, Seat At) {
  const lower::Legend &Key = Seen.In.Net.Legend;
  unsigned Label = Seen.value("waitsOn", {At.Object, At.Slot});
  int Handle = Seen.value("labels", {At.Object, At.Slot, Label}) - 2;
  if (!Label || Handle < 0 || Handle / Key.Queue >= Key.Objects.size())
    return std::nullopt;
  return Seat{Handle / Key.Queue, Handle % Key.Queue};
}

static Seat runningSeat(const Replay &Seen, unsigned Object) {
  return {Object, unsigned(Seen.value("run", Object))};
}

/// Objects of which each holds its processor for a reply from the next.
static std::vector<unsigned> findCycle(const Replay &Seen) {
  for (unsigned First = 0; First != Seen.Story.Objects.size(); ++First) {
    std::vector<unsigned> Chain = {First};
    while (std::optional<Seat> Next =
               blockedOn(Seen, runningSeat(Seen, Chain.back()))) {
      if (Next->Object == First)
        return Chain;
      if (llvm::is_contained(Chain, Next->Object))
        break;
      Chain.push_back(Next->Object);
    }
  }
  return {};
}

static Remark describeWait(const Replay &Seen, Seat At, unsigned Who) {
  const Run &R = Seen.Story;
  ast::StmtId After =
      Seen.In.Net.Legend.Tasks[Seen.value("q", {At.Object, At.Slot})].After;
  std::optional<unsigned> Holder = Seen.running(At.Object);
  std::string Held =
      Holder && Holder != Who &&
              Seen.value("waitsOn",
                         {At.Object, runningSeat(Seen, At.Object).Slot})
          ? R.name(*Holder) + " holds the processor"
          : "";
  if (!After)
    return {0, R.name(Who) + " cannot start: " + Held};
  SourceLoc Loc = Seen.In.P[After].Loc;
  std::string Text = formatv("{0} waits at line {1} in `{2}`", R.name(Who),
                             Loc.Line, Seen.In.excerpt(Loc));
  if (std::optional<Seat> Callee = blockedOn(Seen, At))
    Text += " for " + R.name(*Seen.occupant(Callee->Object, Callee->Slot));
  return {Loc.Line, Held.empty() ? Text : Text + ", and " + Held};
}

void analysis::explainDeadlock(Property &Deadlock, Replay &Seen,
                               bool Detected) {
  Run &R = Seen.Story;
  std::vector<unsigned> Cycle = findCycle(Seen);
  for (unsigned Object = 0; Object != R.Objects.size(); ++Object)
    for (unsigned Slot = 0; Slot != Seen.In.Net.Legend.Queue; ++Slot)
      if (std::optional<unsigned> Who = Seen.occupant(Object, Slot);
          Who && (Detected ? Seen.value("stuck", {Object, Slot}) != 0
                           : llvm::is_contained(Cycle, Object)))
        Deadlock.Waits.push_back(describeWait(Seen, {Object, Slot}, *Who));
  for (unsigned Object : Cycle)
    Deadlock.Cycle.push_back(R.Objects[Object]);
  R.Conclusion = "From time " + R.time(R.End) + " on, ";
  if (Cycle.empty())
    R.Conclusion += "these activations can never continue.";
  else
    R.Conclusion += "these objects block each other: " +
                    llvm::join(Deadlock.Cycle, " -> ") + " -> " +
                    Deadlock.Cycle.front() + ".";
  Deadlock.Shown = R;
}

Breach analysis::explainBreach(Replay &Seen) {
  // In the order of the codes in the model.
  enum { EarlyCall = 1, LateCall, ShortDeadline, EarlyReply, LateReply };
  static const char *const Kinds[] = {
      "early-call", "late-call", "short-deadline", "early-reply", "late-reply"};
  const lower::Legend &Key = Seen.In.Net.Legend;
  int Code = Seen.value("breach");
  Run &R = Seen.Story;
  const engine::Move &Judge = Seen.BreachStep->Moves.back();
  const lower::Process &Contract = Key.Processes[Judge.Process];
  std::string When = R.time(Seen.BreachStep->Time);
  std::string Whose =
      Contract.Source.empty() ? "its interface" : Contract.Source;

  std::optional<unsigned> Who = Seen.Announced;
  if (Code == LateCall || Code == LateReply)
    Who = Seen.In.automaton(Judge.Process).Edges[Judge.Edge].From.Role ==
                  lower::role::LateReply
              ? Seen.occupant(Contract.Object, Judge.Selected[0])
              : std::nullopt;
  Breach B = {Kinds[Code - 1],
              R.Objects[Contract.Object],
              Contract.Method,
              Contract.Loc.Line,
              {}};
  if (!Who) {
    R.Conclusion = formatv("At {0} the {1} is too late: {2} does not let {3} "
                           "wait that long for it.",
                           When,
                           Code == LateReply  ? "reply"
                           : B.Method.empty() ? "next call"
                                              : "next call of " + B.Method,
                           Whose, B.Object);
    B.Shown = R;
    return B;
  }

  const Activation &Callee = R.Activations[*Who];
  B.Object = R.Objects[Callee.Object];
  B.Method = Callee.Method;
  std::string Call = R.name(*Who);
  if (Callee.Caller)
    Call += " from " + R.name(*Callee.Caller);
  if (const ast::Stmt *Sent = Code == EarlyCall || Code == ShortDeadline
                                  ? Seen.statement(Seen.Announcement->Moves[0])
                                  : nullptr) {
    B.Line = Sent->Loc.Line;
    Call += formatv(" at line {0}", B.Line);
  }
  if (Code == EarlyReply)
    R.Events.push_back({Event::Kind::End, R.End, *Who, 0, "", false});
  if (Code == EarlyCall)
    R.Conclusion =
        formatv("The call {0} is too early: {1} does not allow it at {2}.",
                Call, Whose, When);
  else if (Code == ShortDeadline)
    R.Conclusion =
        formatv("The call {0} has too short a deadline: {1} promises no "
                "answer within {2}.",
                Call, Whose, *Callee.Deadline);
  else
    R.Conclusion =
        formatv("The reply to {0} is too {1}: it {2} {3} after the call.", Call,
                Code == EarlyReply ? "early" : "late",
                Code == EarlyReply ? "comes" : "is still missing",
                R.time(Seen.BreachStep->Time - Callee.Called));
  B.Shown = R;
  return B;
}
