// What creol/Bounds did in release 27a0277, it still does.

#include "creol/Bounds/Bounds.h"
#include "creol/Abstract/Abstract.h"
#include "creol/Bounds/Graph.h"
#include "creol/Bounds/Intervals.h"
#include "creol/Parse/Parse.h"
#include "creol/Sema/Sema.h"

#include "llvm/Support/raw_ostream.h"

#include <gtest/gtest.h>

using namespace creol;
using namespace creol::bounds;

using Amounts = std::vector<Amount>;
using Counts = std::map<Callee, Amount>;

static ast::Program core(const std::string &Text) {
  Diagnostics Diags(llvm::errs());
  ast::Program P = parseCreol(Diags.addFile("test", Text), {}, Diags).value();
  EXPECT_TRUE(checkProgram(P, Diags));
  return abstractProgram(P, {}, Diags).value();
}

/// The bound of each task.
static Amounts solve(const TaskModel &Model, Policy Scheduler) {
  Amounts All;
  for (const Bound &Each : boundResponses(Model, Scheduler).OfTasks)
    All.push_back(Each.Response);
  return All;
}

static Amounts ends(ast::Range R) { return {R.Low, R.High}; }

constexpr const char *Three = R"(interface I begin with Any
  op a /*@every 30..inf @d12*/ op b /*@every 9..inf @d20*/
  op c /*@every 60..inf @d50*/ end
class C implements I begin with Any op a /*@priority 1*/ == skip /*@b1 @w2*/
  op b /*@priority 3*/ == skip /*@w3*/ op c /*@priority 2*/ == skip /*@w7*/ end
)";

TEST(ReleasedBounds, BoundsUnderEachPolicy) {
  ast::Program P = core(Three);
  TaskModel M = buildTaskModel(P, P.Classes[0]);
  EXPECT_EQ(solve(M, policyNamed("edf").value()), (Amounts{9, 12, 12}));
  EXPECT_EQ(solve(M, policyNamed("fps").value()), (Amounts{15, 10, 12}));
  EXPECT_EQ(solve(M, policyNamed("fcfs").value()), (Amounts{12, 12, 12}));
  EXPECT_EQ(solve(M, policyNamed("any").value()), (Amounts{15, 15, 12}));
  EXPECT_FALSE(policyNamed("mine.cta"));
  Bounds Found = boundResponses(M, Policy::Edf);
  EXPECT_EQ(Found.Instants.at(0).Blocker, 2u);
  EXPECT_EQ(Found.Responses.at({1, 20}).Response, 12);
  EXPECT_EQ(Found.PeakQueue, 4);
  EXPECT_GT(Found.Work, 0u);
}

TEST(ReleasedBounds, SeesWhatTheCallerChangesInTheTreeAndInTheModel) {
  ast::Program P = core(Three);
  TaskModel M = buildTaskModel(P, P.Classes[0]);
  EXPECT_EQ(solve(M, Policy::Fps), (Amounts{15, 10, 12}));
  P.Classes[0].Methods[0].Priority = 4;
  EXPECT_EQ(solve(M, Policy::Fps), (Amounts{9, 12, 12}));
  TaskModel Copy = M;
  Copy.Tasks.at(0).MostCalls.Jitter = 30; // Two calls of `a` at once.
  EXPECT_EQ(solve(Copy, Policy::Fcfs), (Amounts{14, 14, 14}));
  EXPECT_EQ(solve(M, Policy::Fcfs), (Amounts{12, 12, 12}));
  M.Tasks.at(0).MostCalls.Gap = 2; // They fill the processor.
  EXPECT_EQ(solve(M, Policy::Fcfs), Amounts(3, Unbounded));
}

TEST(ReleasedBounds, GivesUpWhenAsked) {
  ast::Program P = core(Three);
  TaskModel M = buildTaskModel(P, P.Classes[0]);
  Bounds Cut = boundResponses(M, Policy::Edf, [] { return true; });
  ASSERT_EQ(Cut.OfTasks.size(), 3u);
  for (const Bound &Each : Cut.OfTasks)
    EXPECT_TRUE(Each.Response == Unbounded && Each.Why);
  Bounds Whole = boundResponses(M, Policy::Edf, [] { return false; });
  EXPECT_EQ(Whole.OfTasks.at(0).Response, 9);
}

TEST(ReleasedBounds, InlinesNestedHelpersAndPrintsThem) {
  ast::Program P = core(R"(
interface I begin with Any op top /*@every 50 @jitter 5 @d40*/ end
class C implements I begin
  op leaf == skip /*@b1 @w2*/
  op inner == skip /*@w3*/; release; leaf(;)
  op outer == inner(;); skip /*@w4*/
  op later == skip /*@w1*/
  with Any op top == outer(;); !later() /*@d30 @delay 2..6*/
end)");
  TaskModel M = buildTaskModel(P, P.Classes[0]);
  Callee Leaf{0}, Inner{1}, Outer{2}, Later{3, 30, {2, 6}, 0, true};
  Leaf.Borrows = Inner.Borrows = Outer.Borrows = true;
  const Demand &Top = M.Methods.at(4);
  EXPECT_EQ(Top.Inlined,
            (Counts{{Leaf, 2}, {Inner, Unbounded}, {Outer, Unbounded}}));
  EXPECT_EQ(Top.RanksAs, (std::set{Inner, Outer}));
  EXPECT_EQ(Top.Sends, (Counts{{Later, 1}}));
  EXPECT_EQ((Amounts{Top.MostInlined, Top.BestSpan}), (Amounts{3, 1}));
  EXPECT_EQ(M.Tasks.at(0).Callees.at(Later), 1u);
  EXPECT_EQ(M.Tasks.at(1).Callers, std::vector{0u});
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printBounds(M, boundResponses(M, Policy::Fcfs), OS);
  EXPECT_EQ(OS.str(), R"(class C
  method leaf: work 2, longest piece 2
  method inner: work 5, longest piece 3, span 5, before the last piece 3, suspensions 0, includes leaf
  method outer: work 9, longest piece 7, span 9, before the last piece 3, suspensions 0, includes leaf, includes inner
  method later: work 1, longest piece 1
  method top: work 9, longest piece 7, span 9, before the last piece 3, suspensions 0, sends 1 x later (deadline 30, delay 2..6), includes leaf, includes inner, includes outer
  task top (deadline 40): gap 50, jitter 5, bound 10
  task later (deadline 30, delay 2..6): 1 for each top, bound 10
  response leaf: at most 2
  response inner: at most 10
  response outer: at most 10
  response later (deadline 30, delay 2..6): at most 16
  response top (deadline 40): at most 10
  peak queue: at most 5
)");
}

constexpr const char *Relay = R"(
interface Next begin with Any op put /*@reply 0..9*/ end
interface In begin with Any op pass /*@every 40 @d30*/ end
class Relay(next: Next, n: Int /*@range 1..3*/) implements In begin
  with Any op pass == var i: Int;
    next.put(;) /*@d20*/; i := 0; while i < n do i := i + 1 /*@w2*/ od
end
class End implements Next begin with Any op put == skip end)";

TEST(ReleasedBounds, TakesPeersAndArguments) {
  ast::Program P = core(Relay);
  const ast::Class &C = P.Classes[0];
  const ast::Variable &N = C.Parameters.at(1);
  const ast::Method *Put = &P.Classes[1].Methods[0];
  ast::StmtId Send = C.Methods[0].Body[0];
  TaskModel Alone = buildTaskModel(P, C);
  EXPECT_EQ(ends(Alone.argument(N)), (Amounts{1, 3}));
  EXPECT_EQ(ends(Alone.replyWindow(Send)), (Amounts{0, 9}));
  EXPECT_EQ(Alone.calledBy(Send), nullptr);
  EXPECT_EQ(solve(Alone, Policy::Edf), Amounts{9 + 3 * 2});

  Surroundings Around;
  Around.Peers[Send] = {7, Put, {1, 4}};
  Around.Arguments[&N] = 2;
  TaskModel M = buildTaskModel(P, C, Around);
  EXPECT_EQ(ends(M.argument(N)), (Amounts{2, 2}));
  EXPECT_EQ(ends(M.replyWindow(Send)), (Amounts{1, 4}));
  EXPECT_EQ(M.calledBy(Send), Put);
  EXPECT_EQ(M.Methods.at(0).Outputs, (std::map<unsigned, Amount>{{7, 1}}));
  EXPECT_EQ(solve(M, Policy::Edf), Amounts{4 + 2 * 2});
}

TEST(ReleasedBounds, TakesHoldersCallersAndClients) {
  ast::Program P = core(Relay);
  Surroundings Around;
  Around.HeldAs = {"In"};
  TaskModel M = buildTaskModel(P, P.Classes[0], Around);
  EXPECT_TRUE(M.Tasks.empty());
  ASSERT_EQ(M.Contracts.size(), 1u);
  EXPECT_EQ(M.Contracts[0].Op, &P.Interfaces[1].Operations[0]);
  EXPECT_EQ(M.Contracts[0].Via, Around.HeldAs);

  Callee Pass{0, 70, {1, 5}, 0, true};
  ast::Arrival InPairs{{50, 50}, {0, 0}, 50};
  Around.Callers = {{Pass, InPairs, {}, 0, Source::Kind::Peer}};
  M = buildTaskModel(P, P.Classes[0], Around);
  EXPECT_EQ(M.Sources.at(0).Is, Source::Kind::Peer);
  EXPECT_EQ(solve(M, Policy::Fcfs), Amounts{30});
  EXPECT_EQ(boundResponses(M, Policy::Fcfs).Responses.at(Pass).Response, 35);

  Around.Callers.clear();
  Around.Clients = {{Pass}, {Pass}};
  M = buildTaskModel(P, P.Classes[0], Around);
  ASSERT_EQ(M.Sources.size(), 1u);
  EXPECT_EQ(M.Sources[0].Is, Source::Kind::Clients);
  EXPECT_EQ(M.Tasks.at(0).MostCalls.Gap, 0);
  EXPECT_EQ(solve(M, Policy::Fcfs), Amounts{Unbounded});
}

TEST(ReleasedBounds, NamesTheLinesOfObstacles) {
  ast::Program P = core(R"(interface Vague begin with Any op m end
interface Drawn /*@behavior "drawn.cta" T*/ begin with Any op m end
class A implements Vague begin op init == skip with Any op m == skip end
class B implements Drawn begin with Any op m == skip /*@w2*/ end
class C begin var n: Int /*@range 0..1*/ op run == n := n + 2; await n > 0 end
class D begin var go: Bool op run == await go end)");
  auto Model = [&](int Class) { return buildTaskModel(P, P.Classes[Class]); };
  TaskModel A = Model(0), B = Model(1), C = Model(2), D = Model(3);
  EXPECT_EQ(A.Incomplete.value().Loc.Line, 1u);
  EXPECT_TRUE(A.HasIndependentSources && A.init() && !A.hasImplicitInit());
  EXPECT_EQ(B.Incomplete.value().Loc.Line, 2u);
  EXPECT_TRUE(!B.HasIndependentSources && B.Sources.empty() && B.Tasks.empty());
  EXPECT_EQ(B.Methods.at(0).Work, 2);
  EXPECT_EQ(C.MayFail.value().Loc.Line, 5u);
  EXPECT_EQ(boundResponses(C, Policy::Edf).Responses.at({0}).Response,
            Unbounded);
  EXPECT_FALSE(D.obstacle());
  Bound Waits = boundResponses(D, Policy::Edf).Responses.at({0});
  EXPECT_EQ(Waits.Response, Unbounded);
  EXPECT_EQ(Waits.Why.value().Loc.Line, 6u);
}

TEST(ReleasedBounds, EvaluatesOverIntervals) {
  ast::Program P = core(R"(class C begin var n: Int /*@range 0..9*/
  op run == n := 2 * n + 1; n := 8 / n; await n > 0 end)");
  const ast::Variable &N = P.Classes[0].Fields.at(0);
  auto At = [&](int I) { return P[P.Classes[0].Methods[0].Body.at(I)]; };
  ast::Range Now = {1, 4};
  auto Read = [&](const ast::Expr &) { return Now; };
  Evaluator Safe(P, Read), Overflows(P, Read), Divides(P, Read);
  EXPECT_EQ(ends(Safe.stored(At(0).Values[0], N)), (Amounts{3, 9}));
  EXPECT_EQ(ends(Safe.value(At(1).Values[0])), (Amounts{2, 8}));
  EXPECT_TRUE(Safe.enables(At(2).Condition));
  Now = {0, 5};
  EXPECT_FALSE(Safe.enables(At(2).Condition));
  EXPECT_STREQ(Safe.Fault, nullptr);
  EXPECT_EQ(ends(Overflows.stored(At(0).Values[0], N)), (Amounts{0, 9}));
  EXPECT_STREQ(Overflows.Fault, "leave a variable's range");
  Divides.value(At(1).Values[0]);
  EXPECT_STREQ(Divides.Fault, "divide by zero");
}

TEST(ReleasedBounds, OrdersAGraphUpToItsCycles) {
  std::vector<std::vector<unsigned>> Graph = {{}, {2}, {0, 3}, {4}, {3, 5}, {}};
  EXPECT_EQ(topologicalOrder(Graph), (std::vector{1u, 2u, 0u}));
}
