#include "Pieces.h"

#include "Data.h"

#include "creol/AST/Walk.h"
#include "creol/Bounds/Graph.h"
#include "creol/Bounds/Limits.h"

#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::bounds;

namespace {

/// The ways in which a block can end. They are merged as late as possible, so
/// that a loop's test still sees which branch asked for another round.
using Paths = std::vector<PathState>;

class PieceFinder {
public:
  explicit PieceFinder(const TaskModel &Model)
      : Model(Model), P(*Model.P), C(*Model.Class), Values(Model),
        Demands(C.Methods.size()) {}
  std::vector<Demand> run();

private:
  std::vector<unsigned> calleesFirst() const;
  void summarise(const Method &M);

  Paths follow(const Block &Body, Paths In);
  Paths follow(StmtId Id, Paths In);
  bool execute(const Stmt &S, PathState &At,
               llvm::ArrayRef<const Variable *> Inputs = {});
  Paths branch(const Stmt &S, const Paths &In, ExprId Guard, bool Truth);
  Paths loop(const Stmt &S, Paths In);
  Paths endlessLoop(const Stmt &S, PathState Head);

  void send(StmtId Id, PathState &At);
  void get(const Stmt &S, PathState &At);
  void runInline(Callee Called, Amount Age, PathState &At);
  void blockOnQueued(const std::set<Callee> &Callees, PathState &At);
  Paths await(const Stmt &S, PathState At);
  std::optional<std::vector<unsigned>>
  enablingReplies(const Stmt &S, const PathState &At) const;
  void waitForReplies(const Stmt &S, PathState &At);
  void handOver(PathState &At);
  void adopt(Callee Called, bool WithItsRank);
  void mayNeverEnd(PathState At);

  /// Its callees may start here.
  void noteCallsAtOnce(const PathState &At) {
    Out->CallsAtOnce |= !At.LeastWork && !At.Sends.empty();
  }
  void noBound(const Stmt &S, const llvm::Twine &Why) {
    if (!Out->Why)
      Out->Why = {S.Loc, Why.str()};
  }
  void incomplete(SourceLoc Loc, const llvm::Twine &Why) {
    if (!Out->Incomplete)
      Out->Incomplete = {Loc, Why.str()};
  }
  void mayFail(const Stmt &S, const char *How) {
    if (!Out->MayFail)
      Out->MayFail = {S.Loc, std::string("this statement may ") + How};
  }

  const TaskModel &Model;
  const Program &P;
  const Class &C;
  Data Values;
  std::vector<Demand> Demands;
  /// That of the method being followed.
  Demand *Out = nullptr;
  /// Its paths that may never end. What they do counts all the same.
  std::optional<PathState> Unfinished;
  uint64_t Followed = 0;
};

} // namespace

static PathState merged(Paths In) {
  for (const PathState &Other : llvm::drop_begin(In))
    In.front().merge(Other);
  return std::move(In.front());
}

template <typename Counts>
static void addCounts(Counts &Into, const Counts &From) {
  for (auto [Called, Count] : From)
    Into[Called] = plus(Into[Called], Count);
}

void PieceFinder::send(StmtId Id, PathState &At) {
  const Stmt &S = P[Id];
  LabelState Sent;
  Sent.MayBeUnsent = false;
  Sent.Age = 0;
  if (S.Callee.To == Receiver::Self) {
    Callee Called = Model.callee(S.Callee);
    addCounts(At.Sends, {{Called, 1}});
    Sent.Own = {Called};
    Sent.Earliest = Unbounded;
  } else {
    Range Window = Model.replyWindow(Id);
    if (const Peer *Other = Model.Around.peer(Id))
      addCounts(At.Outputs, {{Other->Link, 1}});
    Sent.Outside = true;
    Sent.Earliest = Window.Low;
    Sent.Latest = Window.High;
    Sent.Due = At.Now.after(Window.High);
    Sent.BestDue = plus(At.Best, Window.Low);
  }
  if (!S.Label.empty())
    At.Labels[Values.label(S.Label)] = std::move(Sent);
}

/// The method may free the processor here.
void PieceFinder::handOver(PathState &At) {
  Out->Releases = true;
  noteCallsAtOnce(At);
  At.mayRelease();
  Values.forgetFields(At);
}

void PieceFinder::mayNeverEnd(PathState At) {
  At.Now.Span = Unbounded;
  if (Unfinished)
    At.merge(*Unfinished);
  Unfinished = std::move(At);
}

/// Some or all of a callee runs as part of the method.
void PieceFinder::adopt(Callee Called, bool WithItsRank) {
  const Demand &Inner = Demands[Called.Method];
  if (!Out->Why)
    Out->Why = Inner.Why;
  if (!Out->Incomplete)
    Out->Incomplete = Inner.Incomplete;
  if (!Out->MayFail)
    Out->MayFail = Inner.MayFail;
  if (!WithItsRank)
    return;
  Out->RanksAs.insert(Called);
  Out->RanksAs.insert(Inner.RanksAs.begin(), Inner.RanksAs.end());
}

/// A callee that has not left the queue since its call starts at once, and the
/// caller goes on at once when it ends.
void PieceFinder::runInline(Callee Called, Amount Age, PathState &At) {
  const Demand &Inner = Demands[Called.Method];
  adopt(Called, Inner.Releases);
  if (Amount &Sent = At.Sends.at(Called); Sent != Unbounded && !--Sent)
    At.Sends.erase(Called);
  addCounts(At.Sends, Inner.Sends);
  addCounts(At.Awaits, Inner.Awaits);
  addCounts(At.Outputs, Inner.Outputs);
  if (Inner.Releases)
    noteCallsAtOnce(At);
  At.Best = plus(At.Best, Inner.BestSpan);
  At.LeastWork = plus(At.LeastWork, Inner.LeastWork);
  At.Suspensions = plus(At.Suspensions, Inner.Suspensions);
  auto Record = [&](Callee Part, Amount Response) {
    Out->Inlined[Part] = std::max(Out->Inlined[Part], Response);
  };
  for (auto [Part, Response] : Inner.Inlined)
    Record(Part, Response);
  Record(Called, Inner.Releases ? Unbounded : plus(Age, Inner.Work));
  // Others that have not left the queue either may be inlined later.
  Amount Queued = llvm::count_if(At.Labels, [](const LabelState &L) {
    return !L.Own.empty() && !L.replied().High;
  });
  Out->MostInlined =
      std::max(Out->MostInlined, plus(Queued, Inner.MostInlined));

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
void PieceFinder::blockOnQueued(const std::set<Callee> &Callees,
                                PathState &At) {
  Amount Piece = 0;
  for (Callee Called : Callees) {
    adopt(Called, /*WithItsRank=*/true);
    addCounts(At.Awaits, {{Called, 1}});
    Piece = std::max(Piece, Demands[Called.Method].LongestPiece);
  }
  Amount Span = At.Now.Span;
  At.hold(Piece);
  At.Now.Span = Span;
  At.Suspensions = plus(At.Suspensions, 1);
  handOver(At);
}

void PieceFinder::get(const Stmt &S, PathState &At) {
  LabelState Label = At.Labels[Values.label(S.Label)];
  if (Label.Outside)
    At.block(Label);
  if (Label.Latest == Unbounded)
    noBound(S, "this waits for a reply that has no latest time");
  if (Label.Own.size() == 1 && !Label.Outside && !Label.replied().High &&
      !Label.Own.begin()->IsDelayed && !Label.Own.begin()->RepliesLate)
    runInline(*Label.Own.begin(), Label.Age, At);
  else if (!Label.Own.empty())
    blockOnQueued(Label.Own, At);
  At.Labels[Values.label(S.Label)].markReplied();
}

/// The labels whose replies enable a suspended `await`: one that is enough and
/// comes soon, as a timer beside a slow call does, else all that it reads.
std::optional<std::vector<unsigned>>
PieceFinder::enablingReplies(const Stmt &S, const PathState &At) const {
  std::vector<unsigned> Read;
  forEachExpr(P, S.Condition, [&](const Expr &E) {
    if (E.Kind == ExprKind::Replied &&
        !llvm::is_contained(Read, Values.label(E.Text)))
      Read.push_back(Values.label(E.Text));
  });
  auto Estimate = [&](unsigned Label) {
    Amount Wait = At.Labels[Label].Latest;
    for (Callee Called : At.Labels[Label].Own)
      Wait =
          std::max(Wait, plus(Called.Delay.High, Demands[Called.Method].Span));
    return Wait;
  };
  llvm::stable_sort(
      Read, [&](unsigned X, unsigned Y) { return Estimate(X) < Estimate(Y); });
  // The other replies may or may not have come.
  auto Enable = [&](llvm::ArrayRef<unsigned> Labels) {
    PathState Later = At;
    for (unsigned Label : Labels)
      Later.Labels[Label].markReplied();
    return Values.enables(S.Condition, Later);
  };
  for (unsigned Label : Read)
    if (Enable(Label))
      return std::vector{Label};
  return Enable(Read) ? std::optional(Read) : std::nullopt;
}

void PieceFinder::waitForReplies(const Stmt &S, PathState &At) {
  std::optional<std::vector<unsigned>> Enabling = enablingReplies(S, At);
  bool Suspends = !Enabling;
  if (!Enabling) {
    noBound(S, "data decides when this await ends");
    At.Now.Span = Unbounded;
  }
  for (unsigned Number : Enabling.value_or(std::vector<unsigned>())) {
    const LabelState &Label = At.Labels[Number];
    Suspends |= Label.isPending();
    At.Now.Span = std::max(At.Now.Span, Label.Due.Span);
    if (Label.Latest == Unbounded)
      noBound(S, "this awaits a reply that has no latest time");
    for (Callee Called : Label.Own)
      addCounts(At.Awaits, {{Called, 1}});
  }
  At.Suspensions = plus(At.Suspensions, Suspends);
}

Paths PieceFinder::await(const Stmt &S, PathState At) {
  Paths After;
  if (PathState Passes = At; Values.assume(S.Condition, true, Passes))
    After.push_back(std::move(Passes));
  if (PathState Fails = At; !Values.assume(S.Condition, false, Fails))
    return After;
  handOver(At);
  if (const char *Fault = Values.fault(S, {}, At))
    mayFail(S, Fault);
  waitForReplies(S, At);
  At.release();
  if (At.Now.Span == Unbounded)
    mayNeverEnd(At);
  if (Values.assume(S.Condition, true, At))
    After.push_back(std::move(At));
  return After;
}

/// Takes the time of a statement, and reads its operands. Returns false once
/// too many statements were followed.
bool PieceFinder::execute(const Stmt &S, PathState &At,
                          llvm::ArrayRef<const Variable *> Inputs) {
  if (++Followed > limits::StatementsFollowed) {
    incomplete(S.Loc, "the loops of this class have too many rounds to follow");
    return false;
  }
  At.hold(S.Time->High);
  At.LeastWork = plus(At.LeastWork, S.Time->High);
  At.Best = plus(At.Best, S.Time->Low);
  if (const char *Fault = Values.fault(S, Inputs, At))
    mayFail(S, Fault);
  return true;
}

/// The paths on which a test ends with Guard being Truth, as one.
Paths PieceFinder::branch(const Stmt &S, const Paths &In, ExprId Guard,
                          bool Truth) {
  Paths Taken;
  for (PathState At : In)
    if (execute(S, At) && Values.assume(Guard, Truth, At))
      Taken.push_back(std::move(At));
  if (Taken.size() > 1)
    Taken = {merged(std::move(Taken))};
  return Taken;
}

/// Follows round after round, for as long as the data makes progress.
Paths PieceFinder::loop(const Stmt &S, Paths In) {
  Paths Exits;
  std::optional<PathState> Earlier;
  for (uint64_t Round = 1;; ++Round) {
    llvm::append_range(Exits, branch(S, In, S.Condition, false));
    if (Exits.size() > 1)
      Exits = {merged(std::move(Exits))};
    Paths Enters = branch(S, In, S.Condition, true);
    if (Enters.empty())
      return Exits;
    if (Round > limits::CountedRounds ||
        P[S.Condition].Kind == ExprKind::Bool ||
        (Earlier && Enters[0].coversValues(*Earlier))) {
      llvm::append_range(Exits, endlessLoop(S, std::move(Enters[0])));
      return Exits;
    }
    // Brent's cycle detection.
    if (llvm::isPowerOf2_64(Round))
      Earlier = Enters[0];
    In = follow(S.Blocks[0], std::move(Enters));
  }
}

/// Finds a state at the start of the body that covers every round.
Paths PieceFinder::endlessLoop(const Stmt &S, PathState Head) {
  // A piece may reach from one round into the next before it stops growing.
  constexpr unsigned RoundsBeforeWidening = 3;
  Amount Before = std::exchange(Head.LeastWork, 0);
  for (unsigned Round = 0;; ++Round) {
    Paths Ends = follow(S.Blocks[0], {Head});
    Paths Again = branch(S, Ends, S.Condition, true);
    if (!Again.empty() && !Again[0].LeastWork)
      incomplete(S.Loc, "this loop has no known count, and may take no time");
    if (!Again.empty() && Head.merge(Again[0], Round >= RoundsBeforeWidening))
      continue;
    noBound(S, "this loop has no known count");
    Paths Exits = branch(S, Ends, S.Condition, false);
    for (PathState &Exit : Exits)
      Exit.LeastWork = plus(Exit.LeastWork, Before);
    mayNeverEnd(std::move(Head));
    return Exits;
  }
}

Paths PieceFinder::follow(StmtId Id, Paths In) {
  const Stmt &S = P[Id];
  Amount &Best = Out->Reached.try_emplace(Id, Unbounded).first->second;
  for (const PathState &At : In)
    Best = std::min(Best, plus(At.Best, S.Time->Low));
  if (S.Kind == StmtKind::While)
    return loop(S, std::move(In));
  if (S.Kind == StmtKind::If || S.Kind == StmtKind::Choose) {
    bool IsIf = S.Kind == StmtKind::If;
    In = {merged(std::move(In))};
    Paths Ends;
    for (size_t I = 0; I != S.Blocks.size(); ++I)
      llvm::append_range(
          Ends,
          follow(S.Blocks[I], branch(S, In, IsIf ? S.Condition : S.Values[I],
                                     !IsIf || I == 0)));
    return Ends;
  }

  PathState At = merged(std::move(In));
  if (!execute(S, At, Model.inputsAt(Id)))
    return {};
  switch (S.Kind) {
  case StmtKind::Skip:
  case StmtKind::Assert:
    break;
  case StmtKind::Assign:
    Values.assign(S, At);
    break;
  case StmtKind::Send:
    send(Id, At);
    break;
  case StmtKind::Get:
    get(S, At);
    break;
  case StmtKind::Release:
    handOver(At);
    At.release();
    break;
  case StmtKind::Await:
    return await(S, std::move(At));
  default:
    incomplete(S.Loc, "the bounds do not know this statement");
  }
  return {std::move(At)};
}

Paths PieceFinder::follow(const Block &Body, Paths In) {
  for (StmtId Id : Body)
    if (!In.empty())
      In = follow(Id, std::move(In));
  return In;
}

void PieceFinder::summarise(const Method &M) {
  PathState Start = Values.enter(M);
  Paths Ends = follow(M.Body, {Start});
  // If it never ends, nothing is known.
  Out->BestSpan = Out->LeastWork = Ends.empty() ? 0 : Unbounded;
  for (const PathState &End : Ends) {
    noteCallsAtOnce(End);
    Out->BestSpan = std::min(Out->BestSpan, End.Best);
    Out->LeastWork = std::min(Out->LeastWork, End.LeastWork);
  }
  Ends.push_back(std::exchange(Unfinished, std::nullopt).value_or(Start));
  PathState End = merged(std::move(Ends));
  Out->Work = End.Now.Work;
  Out->LongestPiece = End.LongestPiece;
  Out->Span = End.Now.Span;
  Out->SpanBeforeLastPiece = End.SpanAtRelease;
  Out->Suspensions = End.Suspensions;
  Out->Sends = std::move(End.Sends);
  Out->Awaits = std::move(End.Awaits);
  Out->Outputs = std::move(End.Outputs);
}

/// Each method after those that it may block on.
std::vector<unsigned> PieceFinder::calleesFirst() const {
  std::vector<std::vector<unsigned>> Callers(C.Methods.size());
  for (unsigned Caller = 0; Caller != C.Methods.size(); ++Caller) {
    llvm::StringSet<> Blocking;
    forEachStmt(P, C.Methods[Caller].Body, [&](const Stmt &S) {
      if (S.Kind == StmtKind::Get)
        Blocking.insert(S.Label);
    });
    forEachStmt(P, C.Methods[Caller].Body, [&](const Stmt &S) {
      if (S.Kind == StmtKind::Send && S.Callee.To == Receiver::Self &&
          Blocking.count(S.Label))
        Callers[Model.callee(S.Callee).Method].push_back(Caller);
    });
  }
  return topologicalOrder(Callers);
}

std::vector<Demand> PieceFinder::run() {
  for (auto [D, M] : llvm::zip(Demands, C.Methods))
    D.Incomplete = {M.Loc, "'" + M.Name + "' may block on a recursive call"};
  for (unsigned Number : calleesFirst()) {
    Out = &Demands[Number];
    Out->Incomplete.reset();
    summarise(C.Methods[Number]);
  }
  return std::move(Demands);
}

std::vector<Demand> bounds::findDemands(const TaskModel &Model) {
  return PieceFinder(Model).run();
}
