// Lets the calls of twins come in one order where all orders are alike.

#include "Environment/Protocol.h"

using namespace creol;
using namespace creol::lower;

/// Holds the second's call back while the first's is due and the state is
/// alike.
Turns lower::orderTwins(NetworkBuilder &B, const core::Twins &Found,
                        std::vector<cta::Decl> &Globals) {
  const Actor &A = B.Names.Actors.front();
  auto Name = [&](RoutineId Id) { return A.Code.Routines[Id].name(); };
  for (const std::vector<RoutineId> &Group : Found.Groups)
    llvm::append_range(B.Key.Twins.emplace_back(),
                       llvm::map_range(Group, Name));

  Turns Order;
  Term Self = B("self");
  for (auto [First, Second, Swap] : Found.Pairs) {
    std::string Lead = B.freshName("lead_" + Name(First));
    Globals.push_back(B.variable(B.range(-1, 1), Lead, std::nullopt,
                                 "How many more calls " + Name(First) +
                                     " has had than its twin."));
    Order[First].Updates.push_back(B(Lead).increment());
    Order[Second].Updates.push_back(B(Lead).decrement());

    std::vector<Term> Alike = {B(Lead) == 0};
    for (RoutineId Id : {First, Second})
      Alike.push_back(B.call("isAbsent", {Self, B.op(Name(Id))}));
    for (unsigned Slot : A.FieldOrder)
      if (auto Other = Swap.find(Slot); Other != Swap.end()) {
        Alike.push_back(B(A.Arrays[Slot])[Self] ==
                        B(A.Arrays[Other->second])[Self]);
        Swap.erase(Other->second);
      }
    Order[Second].Guard = !B.allOf(Alike);
  }
  return Order;
}
