// Searches that run out of work, and go on.

#include "Engine/Verifier.h"
#include "Run.h"

#include <gtest/gtest.h>

#include <sstream>

using namespace creol;
using namespace creol::engine;

namespace {

std::string textOf(const Outcome &Found) {
  std::ostringstream Out;
  Out << int(Found.End) << Found.Reason << ' ' << Found.Covered.Stored << ' '
      << Found.Covered.Expanded << '\n';
  for (const Answer &A : Found.Answers) {
    Out << int(A.Result) << A.Reason;
    for (Extreme E : A.Values)
      Out << ' ' << E.Kind << E.Strict << E.Value;
    Trace Run = A.Run.value_or(Trace());
    for (const Step &S : Run.Steps)
      Out << ' ' << S.Time << ':' << S.Moves[0].Process << S.Moves[0].Edge;
    Out << '\n';
  }
  return Out.str();
}

/// The outcome of each run, with this much more work for each.
std::vector<Outcome> runInSteps(const CompiledModel &Model, uint64_t Work,
                                unsigned Threads = 1) {
  Budget Limits;
  Options Opts;
  Opts.Threads = Threads;
  Verifier Search(Model, Opts, Limits);
  std::vector<Outcome> All;
  do {
    Limits.allowUpTo(Limits.work() + Work);
    All.push_back(Search.run());
  } while (All.back().End == Ending::OutOfWork);
  return All;
}

/// It has 40,000 states.
const std::string Grid = R"(cta 1
int[0, 199] n[2];
process P(const int[0, 1] id) {
  clock x;
  state a { x <= 1 }; init a;
  trans a -> a { guard n[id] < 199; assign n[id]++, x = 0; };
}
system P;
)";

TEST(Verifier, BreaksChangeNoAnswerOnRandomNetworks) {
  size_t Breaks = 0;
  for (unsigned Seed = 0; Seed != networks(); ++Seed) {
    sample::Network Net = sample::randomNetwork(Seed);
    if (Seed % 2)
      sample::askLiveness(Net, Seed);
    cta::Model M = parseText(toText(Net, 1));
    CompiledModel Model = compileModel(M);
    std::vector<Outcome> Runs = runInSteps(Model, 1);
    Breaks += Runs.size() - 1;
    ASSERT_EQ(textOf(Runs.back()), textOf(verify(Model, {}))) << Seed;
  }
  EXPECT_GT(Breaks, networks());
}

TEST(Verifier, ItRepeatsNoWork) {
  for (const char *Query : {"A[] n[0] >= 0", "A<> n[0] == 199 || n[1] == 199",
                            "n[0] == 0 --> n[0] == 199 || n[1] == 199"}) {
    cta::Model M = parseText(Grid + "query: " + Query + ";");
    CompiledModel Model = compileModel(M);
    Outcome Whole = verify(Model, {});
    std::vector<Outcome> Runs = runInSteps(Model, Whole.Covered.Work / 20);
    EXPECT_GT(Runs.size(), 10U) << Query;
    EXPECT_EQ(textOf(Runs.back()), textOf(Whole));
    EXPECT_LT(Runs.back().Covered.Work, Whole.Covered.Work * 1.01);
  }
}

TEST(Verifier, ItStopsAtTheSamePointsWithAnyThreads) {
  cta::Model M = parseText(Grid + "query: A[] n[0] < 5; query: sup: n[1];");
  CompiledModel Model = compileModel(M);
  std::vector<Outcome> One = runInSteps(Model, 3'000'000),
                       Three = runInSteps(Model, 3'000'000, 3);
  ASSERT_EQ(One.size(), Three.size());
  EXPECT_EQ(One[0].End, Ending::OutOfWork);
  EXPECT_EQ(One[0].Answers[0].Run.value().Steps.size(), 5U);
  for (size_t I = 0; I != One.size(); ++I) {
    EXPECT_EQ(textOf(One[I]), textOf(Three[I]));
    EXPECT_EQ(One[I].Covered.Work, Three[I].Covered.Work);
  }
}

TEST(Verifier, CompilingAndVerifyingObeyTheCurrentBudget) {
  cta::Model M = parseText(Grid + "query: A[] true;");
  CompiledModel Model = compileModel(M);
  std::atomic<bool> Stop{true};
  Budget User(0, 0, &Stop);
  Budget::Scope In(User);
  EXPECT_THROW(compileModel(M), LimitReached);
  EXPECT_EQ(verify(Model, {}).End, Ending::Interrupted);
}

} // namespace
