#include "Bounds/Rules/Intervals.h"
#include "Core/Graph.h"
#include "Support/Budget.h"

#include "creol/Bounds/Limits.h"

#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::prover;

namespace {

/// The ways in which a point can be reached. They are merged as late as
/// possible, so that a loop's test still sees which branch asked for another
/// round.
using Paths = std::vector<PathState>;

/// Follows all paths through one routine.
class PathFollower {
public:
  PathFollower(const Part &Of, Demands &All, RoutineId Id, uint64_t &Followed)
      : Of(Of), All(All), Id(Id), R(Of.code().Routines[Id]), Out(All[Id]),
        Values(Of), Followed(Followed), Pending(R.end() + 1) {}
  void summarise();

private:
  void follow(Point From, Point Limit);
  void follow(Point At, Paths In);
  bool spend(const Statement &S, PathState &At);
  Paths take(const Statement &S, const Exit &Way, const Paths &In);
  Paths goRound(Point Test, Paths Enters);
  Paths loop(Point Test, Paths In);
  Paths endlessLoop(Point Test, PathState Head);

  void send(const Statement &S, PathState &At);
  void get(const Statement &S, PathState &At);
  void runInline(CallId Called, Amount Age, PathState &At);
  void blockOnQueued(const std::set<CallId> &Callees, PathState &At);
  Paths await(const Statement &S, PathState At);
  std::optional<std::vector<unsigned>>
  enablingReplies(const Statement &S, const PathState &At) const;
  void waitForReplies(const Statement &S, PathState &At);

  const Demand &demand(CallId Called) const { return All[Of[Called].Runs]; }
  void endPiece(const PathState &At, Amount MoreWork = 0);
  void handOver(PathState &At);
  void adopt(CallId Called, bool WithItsRank);
  void mayNeverEnd(PathState At);
  void checkOperands(const Statement &S, const PathState &At);
  /// The first obstacle of each kind stands.
  void note(std::optional<Obstacle> &Kind, const Statement &S,
            const llvm::Twine &Why) const {
    if (!Kind)
      Kind = {S.Source->Loc, Why.str(), Id};
  }

  const Part &Of;
  const Demands &All;
  RoutineId Id;
  const Routine &R;
  Demand &Out;
  Intervals Values;
  /// Counts the statements followed in the whole class.
  uint64_t &Followed;
  /// For each point, the paths that have come so far and no further.
  std::vector<Paths> Pending;
  /// The paths that may never end. What they do counts all the same.
  std::optional<PathState> Unfinished;
};

} // namespace

static PathState merged(Paths In) {
  for (const PathState &Other : llvm::drop_begin(In))
    In.front().merge(Other);
  return std::move(In.front());
}

static void addPaths(Paths &Into, Paths More) {
  std::move(More.begin(), More.end(), std::back_inserter(Into));
}

template <typename Id>
static void addCounts(Counts<Id> &Into, const Counts<Id> &From) {
  for (auto [Called, Count] : From)
    Into[Called] = plus(Into[Called], Count);
}

void PathFollower::send(const Statement &S, PathState &At) {
  const Route &Way = Of[S.Site];
  LabelState Sent;
  Sent.MayBeUnsent = false;
  Sent.Age = 0;
  switch (Way.To) {
  case Route::Kind::Self:
    addCounts(At.Sends, {{Way.As, 1}});
    Sent.Own = {Way.As};
    Sent.Earliest = Unbounded;
    break;
  case Route::Kind::Peer:
    addCounts(At.Outputs, {{Way.Over, 1}});
    [[fallthrough]];
  case Route::Kind::Outside:
    Sent.Away = true;
    Sent.Earliest = Of.Replies[S.Site].Low;
    Sent.Latest = Of.Replies[S.Site].High;
    Sent.Due = At.Now.after(Sent.Latest);
    Sent.BestDue = plus(At.Best, Sent.Earliest);
    break;
  }
  if (S.Label)
    At.Labels[*S.Label] = std::move(Sent);
}

/// After so much more work, the calls that it has sent may start.
void PathFollower::endPiece(const PathState &At, Amount MoreWork) {
  Amount Work = plus(At.LeastWork, MoreWork);
  Out.LeastFirstPiece = std::min(Out.LeastFirstPiece, Work);
  Out.CallsAtOnce |= !Work && !At.Sends.empty();
}

/// The routine may free the processor here.
void PathFollower::handOver(PathState &At) {
  Out.Releases = true;
  endPiece(At);
  At.mayRelease();
  Values.forgetFields(At);
}

void PathFollower::mayNeverEnd(PathState At) {
  At.Now.Span = Unbounded;
  if (Unfinished)
    At.merge(*Unfinished);
  Unfinished = std::move(At);
}

/// Some or all of a callee runs as part of the routine.
void PathFollower::adopt(CallId Called, bool WithItsRank) {
  for (auto Kind : {&Demand::Why, &Demand::Incomplete, &Demand::MayFail})
    if (!(Out.*Kind))
      Out.*Kind = demand(Called).*Kind;
  if (WithItsRank)
    Out.RanksAs.insert(Called);
}

/// A callee that has not left the queue since its call starts at once, and the
/// caller goes on at once when it ends.
void PathFollower::runInline(CallId Called, Amount Age, PathState &At) {
  const Demand &Inner = demand(Called);
  adopt(Called, Inner.Releases);
  if (Amount &Sent = At.Sends.at(Called); Sent != Unbounded && !--Sent)
    At.Sends.erase(Called);
  if (Inner.Releases) {
    endPiece(At, Inner.LeastFirstPiece);
    Out.CallsAtOnce |= Inner.CallsAtOnce && !At.LeastWork;
  }
  addCounts(At.Sends, Inner.Sends);
  addCounts(At.Awaits, Inner.Awaits);
  addCounts(At.Outputs, Inner.Outputs);
  At.Best = plus(At.Best, Inner.BestSpan);
  At.LeastWork = plus(At.LeastWork, Inner.LeastWork);
  At.Suspensions = plus(At.Suspensions, Inner.Suspensions);
  Amount &Response = Out.Inlined[Called];
  Response =
      std::max(Response, Inner.Releases ? Unbounded : plus(Age, Inner.Work));
  // Others that have not left the queue either may be inlined later.
  Amount Queued = llvm::count_if(At.Labels, [](const LabelState &L) {
    return !L.Own.empty() && !L.replied().High;
  });
  Out.MostInlined = std::max(Out.MostInlined, plus(Queued, Inner.MostInlined));

  // Its first piece extends the caller's, and its last is extended in turn.
  Elapsed Before = At.Now;
  At.hold(Inner.LongestPiece);
  Values.forgetFields(At);
  if (Inner.Releases) {
    At.Now.Span = plus(Before.Span, Inner.SpanBeforeLastPiece);
    handOver(At);
  }
  At.Now.Work = plus(Before.Work, Inner.Work);
  At.Now.Span = plus(Before.Span, Inner.Span);
}

/// A callee that may have started is a task of its own, and the caller waits
/// for its response. Yet one of its pieces may join the caller's.
void PathFollower::blockOnQueued(const std::set<CallId> &Callees,
                                 PathState &At) {
  Amount Piece = 0;
  for (CallId Called : Callees) {
    adopt(Called, /*WithItsRank=*/true);
    addCounts(At.Awaits, {{Called, 1}});
    Piece = std::max(Piece, demand(Called).LongestPiece);
  }
  Amount Span = At.Now.Span;
  At.hold(Piece);
  At.Now.Span = Span;
  At.Suspensions = plus(At.Suspensions, 1);
  handOver(At);
}

void PathFollower::get(const Statement &S, PathState &At) {
  LabelState Label = At.Labels[*S.Label];
  if (Label.Away)
    At.block(Label);
  if (Label.Latest == Unbounded)
    note(Out.Why, S, "this waits for a reply that has no latest time");
  if (Label.Own.size() == 1 && !Label.Away && !Label.replied().High &&
      !Of[*Label.Own.begin()].Delay && !Of[*Label.Own.begin()].Back)
    runInline(*Label.Own.begin(), Label.Age, At);
  else if (!Label.Own.empty())
    blockOnQueued(Label.Own, At);
  At.Labels[*S.Label].markReplied();
}

/// The labels whose replies enable a suspended `await`: one that is enough and
/// comes soon, as a timer beside a slow call does, else all that it reads.
std::optional<std::vector<unsigned>>
PathFollower::enablingReplies(const Statement &S, const PathState &At) const {
  std::vector<unsigned> Read(S.LabelsRead.begin(), S.LabelsRead.end());
  auto Estimate = [&](unsigned Label) {
    Amount Wait = At.Labels[Label].Latest;
    for (CallId Called : At.Labels[Label].Own)
      Wait = std::max(Wait, plus(Of[Called].delay().High, demand(Called).Span));
    return Wait;
  };
  llvm::stable_sort(
      Read, [&](unsigned X, unsigned Y) { return Estimate(X) < Estimate(Y); });
  // The other replies may or may not have come.
  auto Enable = [&](llvm::ArrayRef<unsigned> Labels) {
    PathState Later = At;
    for (unsigned Label : Labels)
      Later.Labels[Label].markReplied();
    return Values.enables(*S.Condition, Later);
  };
  for (unsigned Label : Read)
    if (Enable(Label))
      return std::vector{Label};
  return Enable(Read) ? std::optional(Read) : std::nullopt;
}

void PathFollower::waitForReplies(const Statement &S, PathState &At) {
  std::optional<std::vector<unsigned>> Enabling = enablingReplies(S, At);
  bool Suspends = !Enabling;
  if (!Enabling) {
    note(Out.Why, S, "data decides when this await ends");
    At.Now.Span = Unbounded;
  }
  for (unsigned Number : Enabling.value_or(std::vector<unsigned>())) {
    const LabelState &Label = At.Labels[Number];
    Suspends |= Label.isPending();
    At.Now.Span = std::max(At.Now.Span, Label.Due.Span);
    if (Label.Latest == Unbounded)
      note(Out.Why, S, "this awaits a reply that has no latest time");
    for (CallId Called : Label.Own)
      addCounts(At.Awaits, {{Called, 1}});
  }
  At.Suspensions = plus(At.Suspensions, Suspends);
}

Paths PathFollower::await(const Statement &S, PathState At) {
  Paths After;
  if (PathState Passes = At; Values.assume(*S.Condition, true, Passes))
    After.push_back(std::move(Passes));
  if (PathState Fails = At; !Values.assume(*S.Condition, false, Fails))
    return After;
  handOver(At);
  checkOperands(S, At);
  waitForReplies(S, At);
  At.release();
  if (At.Now.Span == Unbounded)
    mayNeverEnd(At);
  if (Values.assume(*S.Condition, true, At))
    After.push_back(std::move(At));
  return After;
}

void PathFollower::checkOperands(const Statement &S, const PathState &At) {
  if (std::optional<Fault> Is = Values.fault(S, At))
    note(Out.MayFail, S, llvm::Twine("this statement may ") + describe(*Is));
}

/// Takes the time of a statement, and reads its operands. Returns false once
/// too many statements were followed.
bool PathFollower::spend(const Statement &S, PathState &At) {
  checkpoint();
  if (++Followed > limits::StatementsFollowed) {
    note(Out.Incomplete, S,
         "the loops of this class have too many rounds to follow");
    return false;
  }
  At.hold(S.Time.High);
  At.LeastWork = plus(At.LeastWork, S.Time.High);
  At.Best = plus(At.Best, S.Time.Low);
  checkOperands(S, At);
  return true;
}

/// The paths on which a test ends with this exit, as one.
Paths PathFollower::take(const Statement &S, const Exit &Way, const Paths &In) {
  Paths Taken;
  for (PathState At : In)
    if (spend(S, At) && Values.assume(*Way.Guard, Way.When, At))
      Taken.push_back(std::move(At));
  if (Taken.size() > 1)
    Taken = {merged(std::move(Taken))};
  return Taken;
}

/// Follows a loop's body, and returns the paths that come back to its test.
Paths PathFollower::goRound(Point Test, Paths Enters) {
  Pending[R[Test].Exits[0].Next] = std::move(Enters);
  follow(Test + 1, R[Test].Limit);
  return std::exchange(Pending[Test], {});
}

/// Follows round after round, for as long as the data makes progress.
Paths PathFollower::loop(Point Test, Paths In) {
  const Statement &S = R[Test];
  Paths Exits;
  std::optional<PathState> Earlier;
  for (uint64_t Round = 1;; ++Round) {
    addPaths(Exits, take(S, S.Exits[1], In));
    if (Exits.size() > 1)
      Exits = {merged(std::move(Exits))};
    Paths Enters = take(S, S.Exits[0], In);
    if (Enters.empty())
      return Exits;
    if (Round > limits::CountedRounds ||
        S.Condition->Is == Expr::Kind::Literal ||
        (Earlier && Enters[0].coversValues(*Earlier))) {
      addPaths(Exits, endlessLoop(Test, std::move(Enters[0])));
      return Exits;
    }
    // Brent's cycle detection.
    if (llvm::isPowerOf2_64(Round))
      Earlier = Enters[0];
    In = goRound(Test, std::move(Enters));
  }
}

/// Finds a state at the start of the body that covers every round.
Paths PathFollower::endlessLoop(Point Test, PathState Head) {
  // A piece may reach from one round into the next before it stops growing.
  constexpr unsigned RoundsBeforeWidening = 3;
  const Statement &S = R[Test];
  Amount Before = std::exchange(Head.LeastWork, 0);
  for (unsigned Round = 0;; ++Round) {
    Paths Ends = goRound(Test, {Head});
    Paths Again = take(S, S.Exits[0], Ends);
    if (!Again.empty() && !Again[0].LeastWork)
      note(Out.Incomplete, S,
           "this loop has no known count, and may take no time");
    if (!Again.empty() && Head.merge(Again[0], Round >= RoundsBeforeWidening))
      continue;
    note(Out.Why, S, "this loop has no known count");
    Paths Exits = take(S, S.Exits[1], Ends);
    for (PathState &Exit : Exits)
      Exit.LeastWork = plus(Exit.LeastWork, Before);
    mayNeverEnd(std::move(Head));
    return Exits;
  }
}

void PathFollower::follow(Point Here, Paths In) {
  const Statement &S = R[Here];
  for (const PathState &At : In)
    Out.Soonest[Here] = std::min(Out.Soonest[Here], plus(At.Best, S.Time.Low));
  Paths &Next = Pending[S.Exits.back().Next];
  auto Straight = [&](llvm::function_ref<void(PathState &)> Effect) {
    if (PathState At = merged(std::move(In)); spend(S, At)) {
      Effect(At);
      Next.push_back(std::move(At));
    }
  };
  switch (S.Is) {
  case Statement::Kind::Skip:
  case Statement::Kind::Assert:
    return Straight([](PathState &) {});
  case Statement::Kind::Assign:
    return Straight([&](PathState &At) { Values.assign(S, At); });
  case Statement::Kind::Send:
    return Straight([&](PathState &At) { send(S, At); });
  case Statement::Kind::Get:
    return Straight([&](PathState &At) { get(S, At); });
  case Statement::Kind::Release:
    return Straight([&](PathState &At) {
      handOver(At);
      At.release();
    });
  case Statement::Kind::Await:
    if (PathState At = merged(std::move(In)); spend(S, At))
      addPaths(Next, await(S, std::move(At)));
    return;
  case Statement::Kind::If:
  case Statement::Kind::Choose:
    In = {merged(std::move(In))};
    for (const Exit &Way : S.Exits)
      addPaths(Pending[Way.Next], take(S, Way, In));
    return;
  case Statement::Kind::While:
    return addPaths(Next, loop(Here, std::move(In)));
  }
}

void PathFollower::follow(Point From, Point Limit) {
  for (Point At = From; At != Limit; ++At)
    if (!Pending[At].empty())
      follow(At, std::exchange(Pending[At], {}));
}

void PathFollower::summarise() {
  PathState Start = Values.enter(R);
  Pending[0] = {Start};
  follow(0, R.end());
  Paths &Ends = Pending[R.end()];
  // If it never ends, nothing is known.
  Out.BestSpan = Out.LeastWork = Ends.empty() ? 0 : Unbounded;
  for (const PathState &End : Ends) {
    endPiece(End);
    Out.BestSpan = std::min(Out.BestSpan, End.Best);
    Out.LeastWork = std::min(Out.LeastWork, End.LeastWork);
  }
  Ends.push_back(Unfinished.value_or(Start));
  PathState End = merged(std::move(Ends));
  Out.Work = End.Now.Work;
  Out.LongestPiece = End.LongestPiece;
  Out.Span = End.Now.Span;
  Out.SpanBeforeLastPiece = End.SpanAtRelease;
  Out.Suspensions = End.Suspensions;
  Out.Sends = std::move(End.Sends);
  Out.Awaits = std::move(End.Awaits);
  Out.Outputs = std::move(End.Outputs);
}

/// For each routine, those that may block on it.
static std::vector<std::vector<unsigned>> findBlockers(const Part &Of) {
  std::vector<std::vector<unsigned>> Callers(Of.code().Routines.size());
  for (RoutineId Id : Of.code().Routines.ids()) {
    const Routine &R = Of.code().Routines[Id];
    llvm::SmallBitVector Blocking(R.labelCount());
    for (const Statement &S : R.Statements)
      if (S.Is == Statement::Kind::Get)
        Blocking.set(*S.Label);
    for (const Statement &S : R.Statements)
      if (S.Site && Of[S.Site].To == Route::Kind::Self && S.Label &&
          Blocking[*S.Label])
        Callers[Of[Of[S.Site].As].Runs.Value].push_back(Id.Value);
  }
  return Callers;
}

Demands::Demands(const Part &Of) {
  for (const Routine &R : Of.code().Routines) {
    emplace_back().Soonest.assign(R.end(), Unbounded);
    back().Incomplete = {R.Source->Loc,
                         "'" + R.name() + "' may block on a recursive call"};
  }
  uint64_t Followed = 0;
  for (unsigned Number : topologicalOrder(findBlockers(Of))) {
    RoutineId Id = CalleesFirst.emplace_back(RoutineId{Number});
    (*this)[Id].Incomplete.reset();
    PathFollower(Of, *this, Id, Followed).summarise();
  }
}
