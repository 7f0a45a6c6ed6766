#include "Emit/EdgeKinds.h"

#include "Emit/Builder.h"

#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/ErrorHandling.h"

using namespace creol;
using namespace creol::lower;

static constexpr std::pair<EdgeKind, llvm::StringLiteral> Roles[] = {
    {EdgeKind::Start, role::Start},      {EdgeKind::Suspend, role::Suspend},
    {EdgeKind::Block, role::Block},      {EdgeKind::Resume, role::Resume},
    {EdgeKind::Finish, role::Finish},    {EdgeKind::Fault, role::Fault},
    {EdgeKind::AvoidGuess, "unsure"},    {EdgeKind::Rejoin, role::Regardless},
    {EdgeKind::Offer, role::Sending},    {EdgeKind::Announce, role::Announce},
    {EdgeKind::Lap, role::Lap},          {EdgeKind::Arrive, role::Arrive},
    {EdgeKind::Overflow, "overflow"},    {EdgeKind::Decide, "decide"},
    {EdgeKind::GuessEnabled, "luck"},    {EdgeKind::Unblock, "unblock"},
    {EdgeKind::Miss, role::Miss},        {EdgeKind::PeriodEnd, "period"},
    {EdgeKind::DropReply, "drop-reply"}, {EdgeKind::LateReply, role::LateReply},
    {EdgeKind::Insist, "insist"},        {EdgeKind::Watch, "watch"},
    {EdgeKind::Deliver, "deliver"},      {EdgeKind::Return, "return"}};

cta::Origin lower::originOf(EdgeKind Does, SourceLoc Loc) {
  for (auto [Kind, Role] : Roles)
    if (Kind == Does)
      return {Loc.Line, Loc.Column, Role.str()};
  llvm_unreachable("this kind of edge has no role");
}

static EdgeKind readKind(const cta::Model &M, const cta::Edge &E) {
  for (auto [Kind, Role] : Roles)
    if (Role == E.From.Role)
      return Kind;
  bool Sends = E.Sync == cta::Direction::Send;
  return llvm::StringSwitch<EdgeKind>(channelOf(M, E).Name)
      .Case("boot", EdgeKind::Boot)
      .Case("start", EdgeKind::Start)
      .Case("invoke", Sends ? EdgeKind::Call : EdgeKind::TakeCall)
      .Case("delegate", EdgeKind::Suspend)
      .Case("wait", EdgeKind::Block)
      .Case("resume", EdgeKind::Resume)
      .Case("finish", EdgeKind::Finish)
      .Case("reply", EdgeKind::Reply)
      .Cases("called", "replied", EdgeKind::Announce)
      .Case("lap", EdgeKind::Lap)
      .Case("place", EdgeKind::Rank)
      .Case("pick", EdgeKind::Pick)
      .Default(EdgeKind::Internal);
}

std::vector<EdgeMeaning> lower::readEdgeKinds(const cta::Model &M,
                                              const cta::Template &T) {
  std::vector<EdgeMeaning> Edges;
  for (const cta::Edge &E : T.Edges)
    Edges.push_back({readKind(M, E), {}});
  return Edges;
}
