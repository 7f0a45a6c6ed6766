// Analyses each object of a system alone, and passes what it guarantees on to
// the others, until their assumptions no longer change. docs/reductions.md says
// why that is sound. It finds no miss: the parts have runs that the system
// lacks.

#include "Proofs.h"
#include "Strategies.h"

using namespace creol;
using namespace creol::analysis;
using dispatch::Search;

namespace {

class Composer {
public:
  /// With no work to spend, it only uses bounds.
  Composer(Case &C, uint64_t MostWork) : C(C), MostWork(MostWork) {}
  uint64_t run();

private:
  bool needsSearch(const System &All, unsigned Object) const;
  std::optional<Guarantee> search(const Part &Mine, bounds::TaskModel Model);
  std::optional<Guarantee> analyse(System &All, unsigned Object);
  bool settle(System &All);
  void explain(const std::string &Why);

  Case &C;
  uint64_t MostWork, Work = 0;
  /// The object that has no guarantee, if that has ended the rounds.
  std::optional<unsigned> Stuck;
};

} // namespace

/// Only a search counts the calls in flight, or knows of data.
bool Composer::needsSearch(const System &All, unsigned Object) const {
  using Kind = lower::Question::Kind;
  return llvm::any_of(
             All.Links,
             [&](const Link &L) { return L.From == Object && L.Channel; }) ||
         (MostWork &&
          llvm::any_of(C.questions(), [&](const lower::Question &Q) {
            return (Q.Asks == Kind::Assertion || Q.Asks == Kind::Invariant) &&
                   Q.Object == Object;
          }));
}

std::optional<Guarantee> Composer::search(const Part &Mine,
                                          bounds::TaskModel Model) {
  // The phases may be what meets the deadlines, or what makes the search long.
  for (bool Again = true; Again && Work < MostWork;) {
    Search Found(Model, Mine.Scheduler, C.Asked.Lower.InclusiveDeadlines);
    Search::Ending End = runDispatchSearch(C, Found, (MostWork - Work) / 3 + 1);
    Work += Found.Work;
    if (End == Search::Ending::Exhausted)
      return Guarantee::of(Model, Found);
    Again = End == Search::Ending::OutOfWork && forgetPhases(Model);
  }
  return std::nullopt;
}

std::optional<Guarantee> Composer::analyse(System &All, unsigned Object) {
  Part &Mine = All.Parts[Object];
  Mine.Around.ChannelCount = All.Clients.size();
  Mine.Model = bounds::buildTaskModel(C.P, *Mine.Class, Mine.Around);
  if (C.mayUseBounds() && !needsSearch(All, Object) && !Mine.Model.obstacle()) {
    bounds::Bounds Found = bounds::boundResponses(Mine.Model, Mine.Scheduler,
                                                  [&] { return C.mustStop(); });
    Work += Found.Work;
    Guarantee Proved = Guarantee::of(Mine.Model, Found);
    if (Proved.meetsDeadlines(C.Asked.Lower.InclusiveDeadlines))
      return Proved;
  }
  return dispatch::isSearchable(Mine.Model) ? search(Mine, Mine.Model)
                                            : std::nullopt;
}

/// Returns whether each part meets its deadlines, under assumptions that the
/// others guarantee.
bool Composer::settle(System &All) {
  constexpr unsigned SpareRounds = 16, MostClients = 16, MostStreams = 4096;
  for (size_t Round = 0; Round != 2 * All.Parts.size() + SpareRounds; ++Round) {
    bool Changed = false;
    for (unsigned Object = 0; Object != All.Parts.size(); ++Object) {
      All.update(Object);
      Part &Mine = All.Parts[Object];
      if (Mine.Proved)
        continue;
      Changed = true;
      if (Mine.Around.Clients.size() > MostClients ||
          Mine.Streams.size() > MostStreams ||
          !(Mine.Proved = analyse(All, Object))) {
        Stuck = Object;
        return false;
      }
    }
    if (!Changed)
      return true;
  }
  return false;
}

/// For the deadlines that stay open.
void Composer::explain(const std::string &Why) {
  llvm::ArrayRef<lower::Object> Objects = C.legend().Objects;
  for (unsigned Object = 0; Object != Objects.size(); ++Object)
    C.answer(C.deadlines(Object)).BeyondBounds = {C.leftToSearch(
        "bounds", 0,
        Stuck && Stuck != Object
            ? "its proof needs one for " + Objects[*Stuck].Name + ": " + Why
            : Why)};
}

uint64_t Composer::run() {
  std::vector<std::string> Schedulers;
  for (const lower::Object &O : C.legend().Objects)
    Schedulers.push_back(O.Scheduler);
  std::optional<System> Start = System::of(C.P, Schedulers);
  if (!C.legend().Gaps.empty())
    return Work;
  if (!Start) {
    explain("objects that may wait for each other in a circle, or have a drawn "
            "scheduler, cannot be taken one by one");
    return Work;
  }
  bool Settled = false;
  for (bool Channels : {false, true}) {
    System All = *Start;
    if (Channels && (!MostWork || !All.useChannels()))
      break;
    Stuck.reset();
    if ((Settled = settle(All)))
      recordGuarantees(C, All);
    if (llvm::none_of(C.questions(), [&](const lower::Question &Q) {
          return isClaim(Q) && C.answer(Q).isOpen();
        }))
      break;
  }
  if (Stuck)
    explain("taken by itself, " + C.legend().Objects[*Stuck].Name +
            " is not proved to meet its deadlines for all that the others may "
            "do");
  else if (Settled)
    explain("taken one by one, the objects are not shown to fit their queues");
  else
    explain("taken one by one, the objects keep raising each other's bounds");
  return Work;
}

uint64_t analysis::analyseByParts(Case &C, const Budget &May) {
  return Composer(C, May.Work).run();
}
