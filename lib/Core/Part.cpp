#include "Core/Part.h"

using namespace creol;
using namespace creol::core;

bool Part::forgetPhases() {
  bool Changed = false;
  for (Source &From : Sources)
    if (From.Is != Source::Kind::StartUp) {
      Changed |= From.When.Every.isBounded();
      From.When = From.When.withoutPhase();
    }
  return Changed;
}

bool Part::operator==(const Part &Other) const {
  auto SameSource = [](const Source &X, const Source &Y) {
    return X.Is == Y.Is && X.Calls == Y.Calls && X.When == Y.When;
  };
  auto SameRange = [](Range X, Range Y) {
    return X.Low == Y.Low && X.High == Y.High;
  };
  return Clients == Other.Clients && IsCounted == Other.IsCounted &&
         std::equal(Sources.begin(), Sources.end(), Other.Sources.begin(),
                    Other.Sources.end(), SameSource) &&
         std::equal(Replies.begin(), Replies.end(), Other.Replies.begin(),
                    SameRange);
}
