// Which deadlocks of the network show that a drawing stops time or refuses a
// request. Drawings/Supervision.h has the argument. Each of them is in a
// committed location, so no other process can hide it by moving.

#include "Queries/Queries.h"

#include "Drawings/Supervision.h"

#include "creol/CTA/Clone.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;

/// Holds while a process that we wrote can let time pass, where nobody is in a
/// committed location. Its invariants are all of the form `clock <= bound`.
static Term canWait(const NetworkBuilder &B, const Instance &Process,
                    const Template &T) {
  Cloner Qualify(B.Model, B.Model);
  for (auto [Parameter, Argument] : llvm::zip(T.Parameters, Process.Arguments))
    Qualify.replace(Parameter.Name, Argument);
  for (const Decl &Local : T.Locals)
    Qualify.replace(Local.Var.Name,
                    B(Process.Name).member(Local.Var.Name).id());

  std::vector<Term> Conditions;
  for (const Location &L : T.Locations) {
    Term Elsewhere = !B(Process.Name).member(L.Name);
    if (L.Kind == Urgency::Urgent)
      Conditions.push_back(Elsewhere);
    if (!L.Invariant)
      continue;
    ExprId Bound = Qualify.expr(L.Invariant);
    CREOL_CHECK(B.Model[Bound].Op == Operator::LessEqual,
                "the invariant of " + T.Name + "." + L.Name);
    B.Model.Exprs[Bound].Op = Operator::Less;
    Conditions.push_back(Elsewhere || B(Bound));
  }
  return B.allOf(Conditions);
}

Term lower::stallCondition(const NetworkBuilder &B) {
  // Such a model has dead ends wherever a run would guess.
  if (!B.Options.ExploreGuesses)
    return B.truth(false);

  using Kind = Process::Kind;
  std::vector<Term> Stuck, Offering, Midway, Insisting, AtRest;
  std::vector<Term> GivenUp = {B("fault") != 0};
  std::vector<const Template *> Automata = B.automata();
  for (uint32_t Id = 0; Id != Automata.size(); ++Id) {
    const Process &Meaning = B.Key[ProcessId{Id}];
    const Instance &Named = B.Model.Instances[Id];
    auto At = [&](llvm::StringRef Name) { return B(Named.Name).member(Name); };
    size_t Before = Insisting.size();
    for (const Location &L : Automata[Id]->Locations) {
      const std::string &Role = L.From.Role;
      if (Role == role::Insisting)
        Insisting.push_back(At(L.Name));
      else if (Role == role::Midway)
        Midway.push_back(At(L.Name));
      else if (L.Kind == Urgency::Committed &&
               (Meaning.Drawn || Meaning.Is == Kind::Courier))
        Stuck.push_back(At(L.Name));
      else if (L.Kind == Urgency::Committed &&
               (Role == role::Sending || Role == role::Announce))
        Offering.push_back(At(L.Name));
    }

    bool Trusted = !Meaning.Drawn && Before == Insisting.size();
    if (Trusted &&
        (Meaning.Is == Kind::Method || Meaning.Is == Kind::Interface ||
         Meaning.Is == Kind::Replier))
      AtRest.push_back(canWait(B, Named, *Automata[Id]));
    if (Meaning.Is != Kind::Scheduler)
      continue;
    AtRest.push_back(B.call("isAtRest", B.party(Meaning.Object)));
    GivenUp.push_back(At("Error") || At("Full"));
    if (!B.Sys[ObjectId{Meaning.Object}].Ranks)
      for (const char *Asking : {"Seat", "Place", "Pick", "Start"})
        Stuck.push_back(At(Asking));
  }
  return (B.anyOf(Stuck) || (B.anyOf(Offering) && !B.anyOf(Midway)) ||
          (B.anyOf(Insisting) && B.allOf(AtRest))) &&
         !B.anyOf(GivenUp) && B.deadlock();
}
