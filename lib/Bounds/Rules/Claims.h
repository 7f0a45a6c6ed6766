// What a proof by bounds or by parts claims, and what objects may assume of
// each other if the claims are true. Nobody needs to trust a claim: the checker
// derives each again.

#ifndef CREOL_LIB_BOUNDS_RULES_CLAIMS_H
#define CREOL_LIB_BOUNDS_RULES_CLAIMS_H

#include "Bounds/Rules/Guarantee.h"

namespace creol::prover {

/// No activation of a task takes longer than Response from its arrival. The
/// rest are the solutions of its busy window's inequalities, which show that.
struct ResponseClaim {
  Amount Response = 0;
  /// It is called no later than this into its window.
  Amount BusyPeriod = 0;
  /// When its last piece starts at the latest, for ever earlier calls.
  llvm::SmallVector<Amount, 1> Starts = {};
};

using ResponseClaims = Table<TaskId, ResponseClaim>;
Responses responsesOf(const ResponseClaims &Claimed);

/// Some of the calls that come over a link. Their object counts only on their
/// not coming too soon; the latest times are for the contracts.
struct Stream {
  Arrivals When;
  /// Over how many links they are passed on from a call of an interface. So no
  /// stream can be said to come only because it comes.
  unsigned Hops = 0;

  bool covers(const Stream &Other) const {
    return When.covers(Other.When) && Hops >= Other.Hops;
  }
};

struct LinkClaim {
  /// From the send to the callee's end.
  Range Response;
  /// All its calls, unless they are counted.
  std::vector<Stream> Streams = {};
};

/// A caller and a callee.
using Channel = std::pair<ObjectId, ObjectId>;

struct Claims {
  /// None for an object that is searched.
  Table<ObjectId, std::optional<ResponseClaims>> Tasks;
  Table<LinkId, LinkClaim> Links = {};
  /// Where calls are counted: the most that await their replies at once.
  Counts<Channel> InFlight = {};
};

Part assumptionsOf(const System &Sys, ObjectId Id, const Claims &Claimed);

/// The calls that an object makes on its peers, if it keeps its guarantee.
std::map<LinkId, std::vector<Stream>>
streamsFrom(const TaskSet &Set, const Guarantee &Kept, const Claims &Claimed);

/// Whether each call over a link has a label, and so can be counted.
bool isWaitedFor(const System &Sys, LinkId Id);

/// Whether objects may wait for each other in a circle. Their assumptions about
/// replies could then all rest on a deadlock.
bool waitsInACircle(const System &Sys);

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_CLAIMS_H
