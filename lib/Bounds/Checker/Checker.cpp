#include "Bounds/Checker/Checker.h"

using namespace creol;
using namespace creol::prover;
using llvm::Error;

static Error rejected(const llvm::Twine &Claim) {
  return llvm::createStringError(std::errc::invalid_argument, "%s",
                                 Claim.str().c_str());
}

bool prover::holds(const ResponseClaim &Claim, const BusyWindow &Window) {
  auto IsLength = [](Amount X) { return X >= 0 && X <= BusyWindow::Longest; };
  if (Claim.Response == Unbounded)
    return true;
  if (!IsLength(Claim.Response) || !IsLength(Claim.BusyPeriod) ||
      !IsLength(Window.LastPiece) ||
      Window.busy(Claim.BusyPeriod) > Claim.BusyPeriod)
    return false;
  // The calls that are yet to be covered come less than Offset + 1 into the
  // window. A start that serves for Offset serves for all of them, and is soon
  // enough for those that are not too early.
  Amount Offset = Claim.BusyPeriod;
  for (Amount Start : Claim.Starts) {
    if (Offset >= 0 &&
        (!IsLength(Start) || Window.demand(Offset, Start) > Start))
      return false;
    Offset = std::min(Offset, Start + Window.LastPiece - Claim.Response - 1);
  }
  return Offset < 0;
}

Error Proof::checkObject(ObjectId Id, Searched Search) {
  const std::string &Name = (*Sys)[Id].Name;
  if (!(*Sys)[Id].Ranks)
    return rejected(Name + " has a built-in policy");
  const TaskSet &Set = Tasks.emplace_back(assumptionsOf(*Sys, Id, Claimed));
  if (Set.Incomplete)
    return rejected("the tasks of " + Name + " have all its runs");

  if (const std::optional<ResponseClaims> &Bounds = Claimed.Tasks[Id]) {
    if (Set.MayFail || Bounds->size() != Set.Tasks.size())
      return rejected("the bounds of " + Name + " cover all that it does");
    Responses Assumed = responsesOf(*Bounds);
    Windows Open(Set);
    for (TaskId Each : Set.Tasks.ids())
      if (!holds((*Bounds)[Each], Open.open(Each, Assumed)))
        return rejected("the response of " + Name + "." +
                        Set.routine(Each).name());
    Guarantees.push_back(Guarantee::of(Set, Assumed));
  } else if (auto Found = Search ? Search(Set.Of) : std::nullopt) {
    Guarantees.push_back(std::move(*Found));
  } else {
    return rejected(Name + " was searched under these assumptions");
  }
  // Where calls pile up, time may stop for all.
  if (Sys->IsTogether && !Guarantees[Id].meetsDeadlines(Set.Of))
    return rejected(Name + " meets its deadlines");
  return Error::success();
}

Error Proof::checkLinksFrom(ObjectId Id) const {
  const Guarantee &Caller = Guarantees[Id];
  auto Derived = streamsFrom(Tasks[Id], Caller, Claimed);
  for (LinkId Over : (*Sys)[Id].Outgoing) {
    const Link &L = (*Sys)[Over];
    const LinkClaim &Claim = Claimed.Links[Over];
    auto Rejected = [&](const char *What) {
      return rejected(llvm::Twine("the ") + What + " from " + (*Sys)[Id].Name +
                      " to " + Sys->nameOf({L.To, Sys->callOver(Over).Runs}));
    };
    if (const std::optional<Range> &Ends = Guarantees[L.To].Ends[L.As];
        Ends && !includes(Claim.Response, *Ends))
      return Rejected("replies to the calls");

    if (auto Count = Claimed.InFlight.find({Id, L.To});
        Count != Claimed.InFlight.end()) {
      auto Flying = Caller.InFlight.find(L.To);
      if (!Caller.IsBySearch || !isWaitedFor(*Sys, Over) ||
          (Flying != Caller.InFlight.end() && Flying->second > Count->second))
        return Rejected("count of the calls");
    } else if (!std::equal(Claim.Streams.begin(), Claim.Streams.end(),
                           Derived[Over].begin(), Derived[Over].end(),
                           std::mem_fn(&Stream::covers))) {
      return Rejected("gaps of the calls");
    }
  }
  return Error::success();
}

static bool isWellFormed(const System &Sys, const Claims &Claimed) {
  auto AreTimes = [](Range X) { return 0 <= X.Low && X.Low <= X.High; };
  for (const LinkClaim &Each : Claimed.Links)
    if (!AreTimes(Each.Response) ||
        !llvm::all_of(Each.Streams, [&](const Stream &S) {
          return AreTimes(S.When.First) && AreTimes(S.When.Every) &&
                 S.When.Jitter >= 0;
        }))
      return false;
  return Claimed.Tasks.size() == Sys.Objects.size() &&
         Claimed.Links.size() == Sys.Links.size() &&
         llvm::all_of(Claimed.InFlight,
                      [](const auto &Count) { return Count.second >= 0; });
}

llvm::Expected<Proof> Proof::check(const System &Sys, Claims Claimed,
                                   Searched Search) {
  if (waitsInACircle(Sys))
    return rejected("no objects wait for each other in a circle");
  if (!isWellFormed(Sys, Claimed))
    return rejected("each claim is a time or a count");
  Proof Out(Sys, std::move(Claimed));
  for (ObjectId Id : Sys.Objects.ids())
    if (Error Wrong = Out.checkObject(Id, Search))
      return Wrong;
  for (ObjectId Id : Sys.Objects.ids())
    if (Error Wrong = Out.checkLinksFrom(Id))
      return Wrong;
  return Out;
}
