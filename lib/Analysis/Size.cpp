#include "Size.h"

#include <cmath>
#include <numeric>

using namespace creol;
using namespace creol::analysis;
using namespace creol::core;

double analysis::orders(int64_t Count) {
  double Weight = 0;
  for (int64_t I = 2; I <= Count; ++I)
    Weight += std::log2(I);
  return Weight;
}

Phases::Phases(const System &Sys) {
  for (const Object &O : Sys.Objects)
    for (const Source &From : O.Sources) {
      if (From.Is == Source::Kind::StartUp)
        continue;
      const Arrivals &When = From.When;
      if (When.isPeriodic())
        Periodic.push_back({&O, &From});
      (When.isPeriodic() && When.hasFixedTicks() && !When.Jitter ? Fixed : Free)
          .push_back({&O, &From});
    }
}

Amount Phases::hyperperiod(const Caller *But) const {
  Amount Length = 1;
  for (const Caller &Each : Periodic)
    if (&Each != But && Length != Unbounded)
      Length = times(Length / std::gcd(Length, Each.period()), Each.period());
  return Length;
}

double Phases::callsInHyperperiod() const {
  double Length = hyperperiod(), Calls = 0;
  for (const Caller &Each : Periodic)
    Calls += Length / Each.period();
  return Calls;
}

double Phases::periods() const {
  return Periodic.empty() ? 0
                          : std::log2(callsInHyperperiod() / Periodic.size());
}

size_t Phases::mostTies() const {
  std::map<std::array<Amount, 4>, size_t> Ties;
  size_t Most = 0;
  for (auto [To, From] : Fixed) {
    const Call &Made = To->Calls[From->Calls];
    bool ByDeadline = To->Ranks && orderOf(*To->Ranks) == Order::Deadline;
    Most = std::max(Most, ++Ties[{From->When.gap(), From->When.First.Low,
                                  Made.Level, ByDeadline ? Made.Deadline : 0}]);
  }
  return Most;
}
