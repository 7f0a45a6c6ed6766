#include "Plan/Plan.h"

#include "Drawings/Supervision.h"

using namespace creol;
using namespace creol::lower;
using core::Route;

/// Whether a path from From to To can only take no time. It stays at or after
/// From, and inside it if it goes round.
static bool isInstant(const core::Routine &R, Point From, Point To) {
  if (From == R.end())
    return true;
  Point Limit = To == From ? R[From].Limit : R.end();
  std::vector<bool> Reached(Limit - From);
  Reached[0] = true;
  for (Point At = From; At != Limit; ++At) {
    if (!Reached[At - From] || R[At].Time.High > 0)
      continue;
    for (const core::Exit &Way : R[At].Exits)
      if (Way.Next == To)
        return true;
      else if (Way.Next > At && Way.Next < Limit)
        Reached[Way.Next - From] = true;
  }
  return false;
}

bool Plan::startsLap(const core::Routine &R, Point At) {
  return R[At].Is == Statement::Kind::While && isInstant(R, At, At);
}

bool Plan::endsLap(MethodRef M) const {
  auto CallsInside = [&](const Statement &S) {
    return S.Site && Sys[M.Object].Routes[S.Site].Callee;
  };
  return (MayStall || llvm::any_of(Sys[M].Statements, CallsInside)) &&
         isInstant(Sys[M], 0, Sys[M].end());
}

unsigned Plan::origin(MethodRef Starts) const {
  for (const core::figure::Latency &Span : Latencies)
    if (Span.From == Starts)
      return Span.Position + 1;
  return 0;
}

void Plan::noteAutomata(const cta::Model &Nodes,
                        const Environment::Around &Around) {
  if (const std::optional<cta::Template> &T = Around.DrawnPolicy) {
    MayStall = HasDrawings = DrawnPolicy = true;
    CountsLaps |= hasLaps(Nodes, *T, ownMovesOfPolicy(*T));
  }
  auto Acts = [](const Action &Does) {
    return !Does.Watched && !Does.isSilent();
  };
  for (const Family &Of : Around.Families)
    for (const Protocol &Part : Of.Parts) {
      MayStall |= !Part.Trusted;
      HasDrawings |= Part.Drawn;
      BreachCutsRuns |= Part.watches() && llvm::any_of(Part.Actions, Acts);
      CountsLaps |=
          !Part.Trusted && hasLaps(Nodes, Part.Automaton, Part.ownMoves());
      AllDeadlines.insert(Part.Deadlines.begin(), Part.Deadlines.end());
    }
}

void Plan::noteRoutine(const NamedRoutine &R) {
  CountsLaps |= endsLap(R.Id);
  if (R.Code.Source->StartDeadline)
    AllDeadlines.insert(R.Code.Source->StartDeadline);
  for (Point At = 0; At != R.Code.end(); ++At) {
    DataFlow Data(Sys, R.Id, At);
    Faults.merge(Data.Faults);
    Guesses |= Data.MayGuess;
    CountsLaps |= startsLap(R.Code, At);
    UnknownGuards |= R.Code[At].waitsOnUnknown() && !Sys.P.AssumeEnabled;
  }
}

/// Returns what SendPlan::Trip has.
unsigned Plan::noteTrip(ObjectId From, const Route &Way) {
  Trip Travels = {From, Way, Sys[Way.Callee].Calls[Way.As]};
  const core::Call &Sent = Travels.Sent;
  if (!Sent.Delay && !Sent.Back)
    return 0;
  LatestReply = std::max({LatestReply, Sent.delay().High, Sent.back().High});
  AllDeadlines.insert({Travels.left().Low, Travels.left().High});
  Trips.push_back(Travels);
  return Trips.size();
}

SendPlan Plan::planSend(const Actor &A, SiteId Id, Diagnostics &Diags) {
  const core::Site &Sends = A.Code.Sites[Id];
  const Statement &S = A.Code.statement(Id);
  const Route &Way = A.Is.Routes[Id];
  if (Sends.Source->Deadline)
    AllDeadlines.insert(Sends.Source->Deadline);
  HasHelpers |= !Sends.Source->Deadline;

  SendPlan How;
  if (auto Taken = Env[A].Drawn.find(A.destination(Id));
      Taken != Env[A].Drawn.end() && Way.To != Route::Kind::Self)
    How = {true, Taken->second, S.Label.has_value()};
  switch (Way.To) {
  case Route::Kind::Self:
    How.Trip = noteTrip(A.Id, Way);
    break;
  case Route::Kind::Peer:
    How.Trip = noteTrip(A.Id, Way);
    How.HasWindow = true;
    Servers.insert(Sys.callee(Way));
    if (How.Trip && How.Drawn)
      Diags.error(
          S.Source->Loc,
          "a drawing of " + A.Code.Source->Name +
              "'s watches this call, so it cannot have a @delay or a @back");
    break;
  case Route::Kind::Outside:
    How.HasWindow =
        !How.DrawnReply && A.Code.Routines[Sends.In].readsReply(Sends.At);
    How.Ticketed |= How.HasWindow;
    CallsOutside |= !How.Drawn;
    AwaitsOutside |= How.HasWindow;
    break;
  }
  if (How.Ticketed)
    Faults.insert(Question::Kind::Tickets);
  if (Range Window = Way.Promised; How.HasWindow)
    LatestReply =
        std::max(LatestReply, Window.isBounded() ? Window.High : Window.Low);
  return How;
}

void Plan::noteLatencies() {
  std::vector<MethodRef> Pending;
  for (const core::Question &Q : Asked.Questions)
    if (auto *Span = Q.as<core::figure::Latency>(); Span && Span->IsLeast) {
      Latencies.push_back(*Span);
      Pending.push_back(Span->To);
    }
  std::map<MethodRef, std::vector<MethodRef>> Callers;
  for (const Actor &A : Names.Actors)
    for (auto [Sends, Way] : llvm::zip(A.Code.Sites, A.Is.Routes))
      if (Way.Callee)
        Callers[Sys.callee(Way)].push_back({A.Id, Sends.In});
  while (!Pending.empty()) {
    MethodRef Next = Pending.back();
    Pending.pop_back();
    if (OnLatencyPaths.insert(Next).second)
      llvm::append_range(Pending, Callers[Next]);
  }
}

/// A computed deadline may be any plain `int`.
static Range hull(core::DeadlineSet Deadlines) {
  if (Deadlines.erase(std::nullopt))
    Deadlines.insert({0, ast::DefaultIntRange.High});
  return Deadlines.empty() ? Range()
                           : Range{**Deadlines.begin(), **Deadlines.rbegin()};
}

Plan::Plan(const NetworkBuilder &B, const Environment &Env,
           const core::Agenda &Asked)
    : Sys(B.Sys), Names(B.Names), Options(B.Options), Env(Env), Asked(Asked) {
  for (const Environment::Around &Around : Env.Objects)
    noteAutomata(B.Model, Around);
  for (const Actor &A : Names.Actors) {
    for (const NamedRoutine &R : A.Methods)
      noteRoutine(R);
    Sends.emplace_back();
    for (SiteId Id : A.Code.Sites.ids())
      Sends[A.Id].add(planSend(A, Id, B.Diags));
  }
  noteLatencies();
  DeadlineRange = hull(AllDeadlines);

  constexpr int64_t Cap = 10;
  for (std::optional<int64_t> Bound : Asked.QueueBounds)
    Queue = std::clamp<int64_t>(Bound.value_or(Cap), Queue, Cap);
  if (Options.Queue)
    Queue = Options.Queue;
}
