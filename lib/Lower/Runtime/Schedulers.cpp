// Gives each object its scheduler and its policy, and starts the run.

#include "Runtime/Runtime.h"

#include "Drawings/Supervision.h"

using namespace creol;
using namespace creol::lower;

/// Chooses the parameters of a class alone, then starts everyone.
static void addSetup(NetworkBuilder &B) {
  std::vector<cta::Variable> Selects;
  std::vector<Term> Updates;
  const Actor &Alone = B.Names.Actors.front();
  for (unsigned Slot : Alone.FieldOrder)
    if (const core::Variable &V = Alone.Code.Fields[Slot];
        !V.Initial && !B.Sys.IsTogether)
      Updates.push_back(B.field(Alone, Slot).becomes(B.anyValue(V, Selects)));
  Draft Setup = {{}, meaning(Process::Kind::Setup)};
  Setup.T.Name = "Setup";
  unsigned Before = addLocation(Setup.T, "Before", cta::Urgency::Committed);
  unsigned After = addLocation(Setup.T, "After");
  Setup.edge(EdgeKind::Boot, Before, After, B.truth(true))
      .select(Selects)
      .send(B("boot"))
      .update(Updates);
  B.addProcess("setup", std::move(Setup), {});
}

static void addDrawnPolicy(NetworkBuilder &B, const Environment &Env,
                           const Actor &A, Process Meaning) {
  const cta::Template &T = *Env[A].DrawnPolicy;
  Meaning.Drawn = true;
  Meaning.Edges = readEdgeKinds(B.Model, T);
  Draft Policy = {T, std::move(Meaning)};
  Policy.T.Name = B.freshName("Policy_" + A.Prefix + T.Name);
  superviseTime(B, ClockConditions(B, Env.Imported.Globals, T), Policy,
                ownMovesOfPolicy(T));
  B.addProcess(A.Prefix + "policy", std::move(Policy), B.party(A));
}

void lower::emitSchedulers(const Plan &Whole, NetworkBuilder &B) {
  addSetup(B);
  B.addText("Runtime/Scheduler");
  std::map<core::Policy, std::string> Policies;
  for (const Actor &A : B.Names.Actors) {
    B.addProcess(A.Prefix + "scheduler", "Scheduler", B.party(A),
                 meaning(Process::Kind::Scheduler, A));
    Process Meaning = meaning(Process::Kind::Policy, A, "", A.Is.Scheduler);
    if (!A.Is.Ranks) {
      addDrawnPolicy(B, Whole.Env, A, Meaning);
      continue;
    }
    std::string &Template = Policies[*A.Is.Ranks];
    if (Template.empty()) {
      B.addText("Policies/" + A.Is.Scheduler);
      Template = B.Model.Templates.back().Name;
    }
    B.addProcess(A.Prefix + "policy", Template, B.party(A), Meaning);
  }
}
