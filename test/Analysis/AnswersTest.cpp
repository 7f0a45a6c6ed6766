// Only an explicit proof yields a good verdict, whatever else a strategy does.

#include "Strategies/Findings.h"
#include "Strategies/Strategies.h"

#include "creol/Sema/Sema.h"

#include <gtest/gtest.h>

using namespace creol;
using namespace creol::analysis;
using engine::Ending;
using lower::Question;
using Kind = Question::Kind;

namespace {

/// Its deadlines, its assertion and its contracts all hold.
constexpr const char *Source = R"(
  class C(p: Bool) begin var n: Int /*@range 0..1*/
    op run /*@d9*/ == n := n + 1 /*@w1*/; assert n = 1
  end
  /*@object c = C(true) */)";

class Answers : public testing::Test {
protected:
  void SetUp() override {
    std::optional<ast::Program> Parsed =
        parseCreol(Diags.addFile("c.creol", Source), {}, Diags);
    ASSERT_TRUE(Parsed && checkProgram(*Parsed, Diags));
    Core = abstractProgram(*Parsed, {}, Diags);
    Asked.Lower.System = true;
    Index.emplace(*Core);
    C = Case::open(*Core, *Index, Asked, Limits, Diags);
    ASSERT_TRUE(C);
  }

  /// A search that finds every question to hold, until Spoil changes that.
  template <typename Function> Result afterSearch(Function Spoil) {
    Exploration Done = {C->lower(C->Size, Diags), true, 0, {}};
    Done.Found.Answers.resize(Done.queries().size());
    for (const Question &Q : Done.queries())
      if (!Q.Serves || (*C)[Q.Serves].claim())
        Done.Found.Answers[queryOf(Q.Id)].Result = engine::Verdict::Satisfied;
    Spoil(Done);
    recordSearch(*C, Done);
    return conclude(*C);
  }

  Result afterAnswer(Kind Asks, engine::Verdict Says) {
    return afterSearch([&](Exploration &Done) {
      for (const Question &Q : Done.queries())
        if (Q.Asks == Asks)
          Done.Found.Answers[queryOf(Q.Id)].Result = Says;
    });
  }

  Diagnostics Diags;
  std::optional<ast::Program> Core;
  std::optional<ast::Declarations> Index;
  Request Asked;
  Budget Limits;
  std::unique_ptr<Case> C;
};

void expectAllOpen(const Result &R, llvm::StringRef Kind) {
  EXPECT_EQ(R.Objects.at(0).Says, Verdict::Inconclusive);
  EXPECT_EQ(R.Objects[0].Causes.at(0).Kind, Kind);
  EXPECT_EQ(R.Properties.at(0).Is, Status::Inconclusive);
  EXPECT_EQ(R.System->Compatible, Status::Inconclusive);
}

TEST_F(Answers, StartOpen) { expectAllOpen(conclude(*C), "untried"); }

TEST_F(Answers, AreProvedByTheRealSolvers) {
  Turns(*C, allSolvers(*C)).finish();
  EXPECT_EQ(overall(conclude(*C)), Status::Holds);
}

TEST_F(Answers, AreProvedByASearchWithNoFlaw) {
  EXPECT_EQ(overall(afterSearch([](Exploration &) {})), Status::Holds);
}

/// Uses all the work that it gets, and finds nothing.
struct Idler : Solver {
  Idler(Case &C, Offer Made, std::string &Log)
      : Solver(C), Made(Made), Log(Log) {}
  std::optional<Offer> offer(const Needs &) const override { return Made; }
  void run(Budget &Share) override {
    while (Share.charge(FirstTurn / 64))
      ;
    Log += Made.Name;
  }
  Offer Made;
  std::string &Log;
};

std::string turnsOf(Case &C, std::initializer_list<Offer> Offers) {
  std::string Log;
  Solvers All;
  for (const Offer &Each : Offers)
    All.push_back(std::make_unique<Idler>(C, Each, Log));
  Turns(C, std::move(All)).finish();
  return Log;
}

TEST_F(Answers, StayOpenIfAStrategyGivesUp) {
  EXPECT_EQ(turnsOf(*C, {{"a", Strategy::Search, 1}}), "a");
  expectAllOpen(conclude(*C), "untried");
}

TEST_F(Answers, AreSoughtInTurnsThatDouble) {
  EXPECT_EQ(turnsOf(*C, {{"a", Strategy::Search, 2 * FirstTurn},
                         {"b", Strategy::Search, 8 * FirstTurn}}),
            "ababbb");
}

TEST_F(Answers, AreSoughtMostlyByTheSmallestSearch) {
  // `a` needs a whole first turn to start, which counts as 16 of them.
  EXPECT_EQ(turnsOf(*C, {{"a", Strategy::Search, FirstTurn, FirstTurn, 50},
                         {"b", Strategy::Search, 32 * FirstTurn, 0, 20}}),
            "bbbbabb");
}

TEST_F(Answers, StayOpenIfASearchFails) {
  expectAllOpen(afterSearch([](Exploration &Done) {
                  Done.Found.Answers.assign(Done.Found.Answers.size(), {});
                  Done.Found.End = Ending::Fault;
                }),
                "evaluation");
}

TEST_F(Answers, StayOpenIfASearchLacksRuns) {
  expectAllOpen(afterSearch([](Exploration &Done) { Done.HasAllRuns = false; }),
                "untried");
}

TEST_F(Answers, StayOpenIfAPremiseHasNoAnswer) {
  expectAllOpen(afterAnswer(Kind::Range, engine::Verdict::Unsupported),
                "untried");
}

TEST_F(Answers, StayOpenIfAPremiseFailsWithoutATrace) {
  expectAllOpen(afterAnswer(Kind::Room, engine::Verdict::Violated), "no-run");
}

TEST_F(Answers, AMissWithoutATraceIsNeitherVerdict) {
  Result R = afterAnswer(Kind::Deadlines, engine::Verdict::Violated);
  EXPECT_EQ(R.Objects.at(0).Says, Verdict::Inconclusive);
  EXPECT_EQ(R.Objects[0].Causes.at(0).Kind, "no-run");
}

TEST_F(Answers, ABreachWithoutATraceIsNeitherVerdict) {
  Result R = afterAnswer(Kind::Compatible, engine::Verdict::Violated);
  EXPECT_EQ(R.System->Compatible, Status::Inconclusive);
  EXPECT_EQ(R.System->Causes.at(0).Kind, "no-run");
}

TEST_F(Answers, ALimitKeepsWhatWasProved) {
  C->prove(C->Objects.front().Deadlines, Strategy::Bounds);
  C->Stopped = Limit::Interrupt;
  Result R = afterSearch([](Exploration &Done) {
    Done.Found.Answers.assign(Done.Found.Answers.size(), {});
    Done.Found.End = Ending::Interrupted;
  });
  EXPECT_EQ(R.Objects.at(0).Says, Verdict::Schedulable);
  EXPECT_EQ(R.Objects[0].Methods.at(0).WorstResponse, 9);
  EXPECT_EQ(R.Properties.at(0).Causes.at(0).Kind, "interrupted");
}

TEST(Figures, ALeastValueIsSoughtDownwards) {
  Figure Best(Figure::Seeks::Least);
  EXPECT_FALSE(Best.hasProof());
  Best.limit(2);
  Best.limit(0);
  Best.reach(5);
  Best.reach(7);
  EXPECT_EQ(Best.bound(), 2);
  EXPECT_EQ(Best.reached(), 5);
  EXPECT_DEATH(Best.reach(1), "reaches 1, past 2");
  EXPECT_DEATH(Best.limit(Figure::None), "short of 5");
  Best.reach(2);
  EXPECT_TRUE(Best.isExact());
}

TEST(Figures, NoValueAndNoBoundAreBothExact) {
  Figure Never, Growing;
  Never.limit(Figure::None);
  Growing.limit(Figure::Endless);
  EXPECT_FALSE(Growing.hasProof());
  Growing.reach(Figure::Endless);
  EXPECT_TRUE(Never.isExact() && Never.isNone() && !Never.bound());
  EXPECT_TRUE(Growing.isExact() && Growing.hasProof() && !Growing.bound());
}

TEST(Contradictions, StopTheProgram) {
  Answer Claim;
  Claim.prove(Strategy::Bounds);
  EXPECT_DEATH(Claim.refute({}), "refutes the proof by bounds");
  Figure Response;
  Response.limit(5);
  EXPECT_DEATH(Response.reach(6), "reaches 6, past 5");
}

} // namespace
