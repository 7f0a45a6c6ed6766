// Alone, an object is checked against every run of its interfaces. In a
// compatible system it sees one of those runs, so the result carries over,
// except in the cases that are found here.

#include "Core/Caveats.h"

using namespace creol;
using namespace creol::core;

/// The deadlines that each method is checked with when its class is alone.
static std::map<MethodRef, DeadlineSet> statedDeadlines(const System &Sys,
                                                        const Drawings &Drawn) {
  std::map<MethodRef, DeadlineSet> Stated;
  for (ObjectId Id : Sys.Objects.ids()) {
    for (const auto &[Runs, Deadlines] : Drawn.Objects[Id].Watched)
      Stated[{Id, Runs}] = Deadlines;
    for (const Contract &Held : Sys[Id].Contracts)
      if (const auto &Pattern = Held.Terms.Source->Arrives)
        Stated[{Id, Held.Terms.Runs}].insert(Pattern->Deadline);
  }
  return Stated;
}

static bool mayRankByDeadline(const Object &O) {
  if (!O.Ranks)
    return true;
  switch (orderOf(*O.Ranks)) {
  case Order::Deadline:
    return true;
  case Order::Queue:
  case Order::Free:
    return false;
  }
  llvm_unreachable("not an order");
}

std::vector<Note> core::whyNotCompositional(const System &Sys,
                                            const Drawings &Drawn) {
  std::vector<Note> Reasons;
  std::map<MethodRef, DeadlineSet> Stated = statedDeadlines(Sys, Drawn);
  for (const Object &Caller : Sys.Objects)
    for (SiteId Id : Caller.Routes.ids()) {
      LinkId Over = Caller.Routes[Id].Over;
      if (!Over)
        continue;
      const Object &Callee = Sys[Sys[Over].To];
      const Call &Made = Sys.callOver(Over);
      const std::string &Method = Callee.Code->Routines[Made.Runs].name();
      auto Report = [&](std::string Text) {
        Reasons.push_back({Caller.Code->statement(Id).Source->Loc, Text});
      };
      if (&Callee == &Caller)
        Report(Caller.Name +
               " holds itself, so this call is not to another object");
      if (Sys.declarations(Sys[Over].Via, Method).empty())
        Report("no contract covers this call of '" + Method + "'");

      // A longer deadline keeps the contract, but changes who runs first. One
      // that is computed counts as the shortest.
      const DeadlineSet &Alone = Stated[{Sys[Over].To, Made.Runs}];
      if (mayRankByDeadline(Callee) && !Alone.empty() &&
          *Alone.begin() < Made.left().High)
        Report(Callee.Name + " schedules by " + Callee.Scheduler +
               ", and this call's deadline may be longer than the one that '" +
               Method + "' was checked with");
    }
  return Reasons;
}
