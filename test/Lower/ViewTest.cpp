// The legend and the state view say what a lowered model means.

#include "Lower/Network.h"

#include "creol/Abstract/Abstract.h"
#include "creol/Engine/Verify.h"
#include "creol/Lower/Lower.h"
#include "creol/Lower/StateView.h"
#include "creol/Parse/Parse.h"
#include "creol/Sema/Sema.h"

#include "llvm/Support/raw_ostream.h"

#include <gtest/gtest.h>

using namespace creol;
using namespace creol::lower;

namespace {

constexpr const char *Source = R"(
interface S begin with Any op load /*@reply 5..5*/ end
interface I begin with Any op m /*@every 20 @jitter 1 @d9*/ end
class C(s: S) implements I begin
  var u: Int /*@abstract*/
  op helper == if u > 0 then skip /*@b1*/ else skip /*@b2*/ fi
  with Any op m ==
    far!s.load() /*@d7*/; near!helper() /*@d8*/;
    await far?;
    near?
end)";

class View : public testing::Test {
protected:
  void SetUp() override {
    std::optional<ast::Program> Parsed =
        parseCreol(Diags.addFile("view.creol", Source), {}, Diags);
    ASSERT_TRUE(Parsed && checkProgram(*Parsed, Diags));
    P = abstractProgram(*Parsed, {}, Diags).value();
  }
  Lowered lower(const LowerOptions &Options) {
    return lowerProgram(P, Options, Diags).value();
  }

  Diagnostics Diags{llvm::errs()};
  ast::Program P;
};

std::vector<EdgeMeaning> edges(const Process &Of, EdgeKind Does) {
  std::vector<EdgeMeaning> Found;
  for (const EdgeMeaning &Edge : Of.Edges)
    if (Edge.Does == Does)
      Found.push_back(Edge);
  return Found;
}

TEST_F(View, NamesEveryEdgeOfAMethod) {
  Legend Key = lower({}).Legend;
  for (const MethodParts &Method : Key.Objects[0].Methods)
    EXPECT_TRUE(edges(Key[Method.Automaton], EdgeKind::Internal).empty());

  const MethodParts &Helper = Key.Objects[0].method("helper");
  std::vector<EdgeMeaning> Test =
      edges(Key[Helper.Automaton], EdgeKind::Branch);
  ASSERT_EQ(Test.size(), 2u);
  for (unsigned Branch : {0, 1}) {
    EXPECT_EQ(Test[Branch].Branch, Branch);
    EXPECT_EQ(P[Test[Branch].Statement].Kind, ast::StmtKind::If);
  }
  EXPECT_TRUE(Helper.Callers.empty());
}

TEST_F(View, TellsACallFromTheEndOfItsPeriod) {
  Legend Key = lower({}).Legend;
  const MethodParts &Called = Key.Objects[0].method("m");
  ASSERT_EQ(Called.Callers.size(), 1u);
  for (EdgeKind Does : {EdgeKind::Call, EdgeKind::PeriodEnd})
    EXPECT_EQ(edges(Key[Called.Callers[0]], Does).at(0).Callee, Called.Source);
}

TEST_F(View, KeepsQuestionIdsAtEverySize) {
  LowerOptions Other;
  Other.Queue = Other.Laps = 1;
  Other.SpareTickets = 7;
  Other.ExploreGuesses = false;
  Legend One = lower({}).Legend, Two = lower(Other).Legend;
  ASSERT_EQ(One.Questions.size(), Two.Questions.size());
  for (const Question &Q : One.Questions)
    EXPECT_EQ(std::tie(Q.Asks, Q.Text),
              std::tie(Two[Q.Id].Asks, Two[Q.Id].Text));

  const Question &Deadlines = One.Questions[0];
  EXPECT_TRUE(One[Deadlines.DoubtfulVariant].Doubtful);
  EXPECT_EQ(One[Deadlines.DoubtfulVariant].Primary, Deadlines.Id);
}

TEST_F(View, ServesEachQuestionOfTheCoreInOrder) {
  LowerOptions Options;
  Options.Best = Options.Deadlock = true;
  Options.ReachLine = 9;
  Options.Latencies = {{"m", "helper"}};
  ast::Declarations Index(P);
  auto Sys = core::System::build(P, Index, selectionOf(Options), Diags);
  Network Net = lowerSystem(*Sys, Options, Diags).value();

  uint32_t Served = 0;
  for (const Question &Q : Net.Legend.Questions)
    if (Q.isPremise())
      EXPECT_FALSE(Q.Serves);
    else if (Q.Primary)
      EXPECT_EQ(Q.Serves, Net.Legend[Q.Primary].Serves);
    else
      EXPECT_EQ(Q.Serves.Value, Served++);
  EXPECT_EQ(Served, Net.Asked.Questions.size());
}

TEST_F(View, ReadsWhoOwesEachReply) {
  LowerOptions Options;
  Options.Queue = 3;
  Options.ReachLine = 9;
  Lowered Net = lower(Options);
  const Legend &Key = Net.Legend;
  auto Reach = llvm::find_if(Key.Questions, [](const Question &Q) {
    return Q.Asks == Question::Kind::Reach;
  });
  engine::Outcome Found =
      engine::verify(Net.Model, {{queryOf(Reach->Id), true, true}}, {}, Diags)
          .value();
  std::vector<int32_t> Values;
  for (const engine::Layout::Cell &Cell : Found.Names.Cells)
    Values.push_back(Cell.Initial);
  for (const engine::Step &Step : Found.Answers[0].Run.value().Steps)
    for (const engine::Change &Change : Step.Changes)
      Values[Change.Cell] = Change.Value;

  StateLayout Layout = StateLayout::of(Key, Found.Names.Cells);
  StateView State(Layout, Values);
  Slot Caller = State.running(0).value();
  const ast::Method &M = *State.method(Caller).Source;
  EXPECT_EQ(M.Name, "m");
  EXPECT_EQ(State.deadline(Caller), 9);
  EXPECT_EQ(State.queueLength(0), 2u);
  auto Bound = [&](const char *Label) {
    return State.binding(Caller,
                         llvm::find(M.Labels, Label) - M.Labels.begin());
  };
  ASSERT_EQ(Bound("near").To, Binding::Kind::Activation);
  EXPECT_EQ(State.task(Bound("near").Callee).Method, "helper");
  ASSERT_EQ(Bound("far").To, Binding::Kind::Outsider);
  EXPECT_EQ(Key[Bound("far").Replier].Ticket, Bound("far").Ticket);
  EXPECT_FALSE(State.isGuessed() || State.fault() || State.breach());
}

TEST_F(View, StopsAtAModelThatLacksAVariable) {
  Legend Key = lower({}).Legend;
  EXPECT_DEATH(StateLayout(Key, {"run[0]"}), "the model has no tail");
}

} // namespace
