// Rewrites the statements of full Creol as those of the core.

#include "Steps.h"
#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

namespace {

/// What the branches of a choice, and of choices at their heads, start with.
struct Heads {
  /// Whether some branch never suspends at its head.
  bool NeverSuspends = false;
  /// From the least best time to the greatest worst time of the awaits.
  Range Time = {Range::Infinity, 0};
  std::optional<SourceLoc> BlockingWait;
  bool AwaitsReply = false;
};

class Expander {
public:
  Expander(Class &C, Method &M, function_ref<bool(StringRef)> IsGuessed,
           Context &Cx)
      : C(C), M(M), IsGuessed(IsGuessed), Cx(Cx), P(Cx.Out) {}

  void expandMethod();

private:
  std::string addLocal(StringRef Purpose, std::optional<Range> Values,
                       SourceLoc Loc);
  void storeResults(const std::vector<ExprId> &Targets, StringRef Origin,
                    SourceLoc Loc, Block &Out);
  void expandCall(Stmt S, Block &Out);

  bool isAbstracted(ExprId Condition) const;
  ExprId certainly(ExprId Condition, bool Positive = true);
  Block applyBound(Stmt &Loop, int64_t Rounds, Block &OnRepeat);
  void expandWhile(Stmt S, Block &Out);
  void expandDoWhile(Stmt S, Block &Out);

  void findHeads(const Stmt &Choice, Heads &Found) const;
  ExprId expandBranch(Block &Body, bool KeepTimes);
  ExprId choose(Stmt Choice, bool KeepTimes, Block &Out);
  void expandChoice(Stmt S, Block &Out);

  void expand(StmtId Id, Block &Out);
  Block expand(ArrayRef<StmtId> Body);

  Class &C;
  Method &M;
  function_ref<bool(StringRef)> IsGuessed;
  Context &Cx;
  Program &P;
  StringMap<std::string> CallLabels;
  std::vector<Variable> NewLocals;
};

} // namespace

/// A boolean if there is no range.
std::string Expander::addLocal(StringRef Purpose, std::optional<Range> Values,
                               SourceLoc Loc) {
  std::string Name = (Purpose + "@" + Twine(NewLocals.size() + 1)).str();
  NewLocals.push_back(
      {Name, Loc, typeNamed(Values ? "Int" : "Bool"), Values, {}});
  return Name;
}

void Expander::storeResults(const std::vector<ExprId> &Targets,
                            StringRef Origin, SourceLoc Loc, Block &Out) {
  if (Targets.empty())
    return;
  Stmt Store = makeStmt(StmtKind::Assign, Loc);
  Store.Targets = Targets;
  Store.Values.assign(Targets.size(), Cx.unknown(Origin, Loc));
  Out.push_back(Cx.implicit(std::move(Store)));
}

/// A send and a wait. Calls with one receiver and method share a label, since
/// each has ended before the next.
void Expander::expandCall(Stmt S, Block &Out) {
  std::string Called = sourceName(S.Callee.Method).str();
  std::string &Label = CallLabels[S.Callee.Object + "." + S.Callee.Method];
  if (Label.empty())
    Label = Called + "@" + std::to_string(CallLabels.size());

  Stmt Wait = makeStmt(StmtKind::Get, S.Loc);
  if (S.Kind == StmtKind::Call)
    Wait.Label = Label;
  else
    Wait = makeStmt(StmtKind::Await, S.Loc,
                    makeExpr(P, ExprKind::Replied, Label, S.Loc));
  std::vector<ExprId> Targets = std::exchange(S.Targets, {});
  S.Kind = StmtKind::Send;
  S.Label = Label;
  Out.push_back(P.Stmts.add(S));
  Out.push_back(Cx.implicit(std::move(Wait)));
  storeResults(Targets, Called + "(...)", S.Loc, Out);
}

bool Expander::isAbstracted(ExprId Condition) const {
  bool Found = false;
  forEachExpr(P, Condition, [&](const Expr &E) {
    Found |= E.Kind == ExprKind::Unknown ||
             (E.Kind == ExprKind::Name && IsGuessed(E.Text));
  });
  return Found;
}

/// A known condition that holds where Condition is true whatever its unknown
/// parts are; none stands for false. If not Positive, where it is false.
ExprId Expander::certainly(ExprId Condition, bool Positive) {
  Expr E = P[Condition];
  if (E.Kind == ExprKind::Unary)
    return certainly(E.Operands[0], !Positive);
  if (E.Op != Operator::And && E.Op != Operator::Or) {
    if (isAbstracted(Condition))
      return {};
    return Positive ? Condition : makeUnary(P, Operator::Not, Condition);
  }
  ExprId A = certainly(E.Operands[0], Positive);
  ExprId B = certainly(E.Operands[1], Positive);
  bool NeedsBoth = (E.Op == Operator::And) == Positive;
  if (A && B)
    return makeBinary(P, NeedsBoth ? Operator::And : Operator::Or, A, B);
  return NeedsBoth ? ExprId() : A ? A : B;
}

/// Lets Loop's test pass at most Rounds times while it is unknown. Adds the
/// counting to OnRepeat, and returns what must follow the loop.
Block Expander::applyBound(Stmt &Loop, int64_t Rounds, Block &OnRepeat) {
  SourceLoc Loc = Loop.Loc;
  if (!isAbstracted(Loop.Condition)) {
    Cx.Diags.warning(Loc, "'@bound' has no effect, since this test reads "
                          "nothing abstracted; mark its variable '@abstract'");
    return {};
  }
  C.Assumptions.push_back({Loc, "this loop keeps to its '@bound " +
                                    std::to_string(*Loop.Bound) + "'"});
  std::string Name = addLocal("rounds", Range{0, Rounds}, Loc);
  ExprId Count = Cx.name(Name, Loc);
  ExprId Below = makeBinary(P, Operator::Less, Count, makeInt(P, Rounds, Loc));
  StmtId Step = Cx.implicitAssign(
      Name, makeBinary(P, Operator::Add, Count, makeInt(P, 1, Loc)), Loc);
  ExprId Known = certainly(Loop.Condition);
  Loop.Condition = makeBinary(P, Operator::And, Below, Loop.Condition);
  if (Known) {
    Loop.Condition = makeBinary(P, Operator::Or, Known, Loop.Condition);
    ExprId Guessed = makeUnary(P, Operator::Not, Known);
    Stmt Test = makeStmt(StmtKind::If, Loc,
                         makeBinary(P, Operator::And, Below, Guessed));
    Test.Blocks = {{Step}, {}};
    Step = Cx.implicit(std::move(Test));
  }
  OnRepeat.insert(OnRepeat.begin(), Step);
  return {Cx.implicitAssign(Name, makeInt(P, 0, Loc), Loc)};
}

void Expander::expandWhile(Stmt S, Block &Out) {
  S.Blocks[0] = expand(S.Blocks[0]);
  Block After = S.Bound ? applyBound(S, *S.Bound, S.Blocks[0]) : Block();
  S.Bound.reset();
  Out.push_back(P.Stmts.add(std::move(S)));
  append_range(Out, After);
}

/// `again := true; while again do Body; if Test then else again := false`
void Expander::expandDoWhile(Stmt S, Block &Out) {
  SourceLoc Loc = S.Loc;
  std::string Again = addLocal("again", std::nullopt, Loc);
  Stmt Loop = makeStmt(StmtKind::While, Loc, Cx.name(Again, Loc));
  Loop.Blocks = {expand(S.Blocks[0])};

  Block Repeat, Leave;
  if (S.Bound)
    Leave = applyBound(S, std::max<int64_t>(*S.Bound - 1, 0), Repeat);
  Leave.push_back(Cx.implicitAssign(Again, makeBool(P, false, Loc), Loc));
  S.Kind = StmtKind::If;
  S.Bound.reset();
  S.Blocks = {Repeat, Leave};
  Loop.Blocks[0].push_back(P.Stmts.add(std::move(S)));
  Out.push_back(Cx.implicitAssign(Again, makeBool(P, true, Loc), Loc));
  Out.push_back(Cx.implicit(std::move(Loop)));
}

void Expander::findHeads(const Stmt &Choice, Heads &Found) const {
  for (const Block &Body : Choice.Blocks) {
    const Stmt *Head = Body.empty() ? nullptr : &P[Body.front()];
    StmtKind Kind = Head ? Head->Kind : StmtKind::Skip;
    if (Kind == StmtKind::Choice) {
      findHeads(*Head, Found);
    } else if (Kind == StmtKind::Await) {
      Found.Time = {std::min(Found.Time.Low, Head->Time->Low),
                    std::max(Found.Time.High, Head->Time->High)};
      Found.AwaitsReply |= contains(P, Head->Condition, ExprKind::Replied);
    } else {
      Found.NeverSuspends = true;
      if (Kind == StmtKind::Get)
        Found.BlockingWait = Head->Loc;
    }
  }
}

/// Returns the guard under which the branch may be entered.
ExprId Expander::expandBranch(Block &Body, bool KeepTimes) {
  if (Body.empty())
    return makeBool(P, true, M.Loc);
  Stmt Head = P[Body.front()];
  ExprId Guard = makeBool(P, true, Head.Loc);
  Block Out;
  if (Head.Kind == StmtKind::Choice) {
    Guard = choose(Head, KeepTimes, Out);
  } else if (Head.Kind == StmtKind::Await) {
    Guard = std::exchange(Head.Condition, {});
    Head.Kind = StmtKind::Skip;
    if (!KeepTimes)
      Head.Time = Range();
    Out.push_back(P.Stmts.add(Head));
  } else {
    // Whether the object commits to a reply that has not come is left open.
    if (Head.Kind == StmtKind::Get) {
      ExprId Replied = makeExpr(P, ExprKind::Replied, Head.Label, Head.Loc);
      Guard = makeBinary(P, Operator::Or, Replied, Cx.unknown("[]", Head.Loc));
    }
    expand(Body.front(), Out);
  }
  append_range(Out, expand(ArrayRef<StmtId>(Body).drop_front()));
  Body = std::move(Out);
  return Guard;
}

/// Adds the Choose, and returns the disjunction of its guards.
ExprId Expander::choose(Stmt Choice, bool KeepTimes, Block &Out) {
  Choice.Kind = StmtKind::Choose;
  for (Block &Body : Choice.Blocks)
    Choice.Values.push_back(expandBranch(Body, KeepTimes));
  ExprId Ready = makeBalanced(P, Operator::Or, Choice.Values);
  Out.push_back(Cx.implicit(std::move(Choice)));
  return Ready;
}

void Expander::expandChoice(Stmt S, Block &Out) {
  Heads Found;
  findHeads(S, Found);
  if (Found.BlockingWait && Found.AwaitsReply)
    Cx.Diags.error(*Found.BlockingWait,
                   "a choice cannot both block on one reply and await another; "
                   "start this branch with 'await'");
  Stmt Wait = makeStmt(StmtKind::Await, S.Loc);
  Wait.Time = Found.Time;
  Block Chosen;
  Wait.Condition = choose(std::move(S), Found.NeverSuspends, Chosen);
  if (!Found.NeverSuspends)
    Out.push_back(P.Stmts.add(std::move(Wait)));
  append_range(Out, Chosen);
}

void Expander::expand(StmtId Id, Block &Out) {
  switch (P[Id].Kind) {
  case StmtKind::Call:
  case StmtKind::AwaitCall:
    return expandCall(P[Id], Out);
  case StmtKind::While:
    return expandWhile(P[Id], Out);
  case StmtKind::DoWhile:
    return expandDoWhile(P[Id], Out);
  case StmtKind::Choice:
    return expandChoice(P[Id], Out);
  case StmtKind::Get:
    Out.push_back(Id);
    return storeResults(std::exchange(P.Stmts[Id].Targets, {}),
                        sourceName(P[Id].Label).str() + "?(...)", P[Id].Loc,
                        Out);
  default:
    std::vector<Block> Blocks = P[Id].Blocks;
    for (Block &Nested : Blocks)
      Nested = expand(Nested);
    P.Stmts[Id].Blocks = std::move(Blocks);
    Out.push_back(Id);
  }
}

Block Expander::expand(ArrayRef<StmtId> Body) {
  Block Out;
  for (StmtId Id : Body)
    expand(Id, Out);
  return Out;
}

void Expander::expandMethod() {
  M.Body = expand(M.Body);
  append_range(M.Locals, NewLocals);
  StringSet<> Seen = {""};
  forEachStmt(P, M.Body, [&](const Stmt &S) {
    if (S.Kind == StmtKind::Send && Seen.insert(S.Label).second)
      M.Labels.push_back(S.Label);
  });
}

void abstraction::expandStatements(Class &C, Context &Cx) {
  VariableSet Guessed = findGuessedVariables(C, Cx.Out);
  Scope Names(C);
  auto IsGuessed = [&](StringRef Name) {
    return Guessed.count(Names.find(Name)) != 0;
  };
  for (Method &M : C.Methods) {
    Names.enter(M);
    Expander(C, M, IsGuessed, Cx).expandMethod();
  }
}
