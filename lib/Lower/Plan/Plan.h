// What the model will need, given the system, its environment and the
// questions. It is all decided here, before any of it is emitted, so no part of
// the model depends on the order in which the parts are written.

#ifndef CREOL_LIB_LOWER_PLAN_PLAN_H
#define CREOL_LIB_LOWER_PLAN_PLAN_H

#include "Environment/Environment.h"

namespace creol::lower {

/// How one send is translated.
struct SendPlan {
  /// Whether a drawing takes or watches the call, and whether also its reply.
  bool Drawn = false, DrawnReply = false;
  /// Whether the call needs a ticket, to tell it from others in flight.
  bool Ticketed = false;
  /// Whether what its route promises gives or checks the reply.
  bool HasWindow = false;
  /// If it has a `@delay` or a `@back` that counts: its place in Plan::Trips,
  /// from 1.
  unsigned Trip = 0;
};

/// A send whose call or reply takes time to travel, within the model.
struct Trip {
  ObjectId From;
  const core::Route &Way;
  const core::Call &Sent;

  /// What is left of its deadline when it arrives; 0 for a helper.
  Range left() const {
    Range Left = Sent.hasDeadline() ? Sent.left() : Range();
    return {std::max<int64_t>(Left.Low, 0), std::max<int64_t>(Left.High, 0)};
  }
};

class Plan {
public:
  /// Reports what cannot be translated.
  Plan(const NetworkBuilder &B, const Environment &Env,
       const core::Agenda &Asked);

  /// The first latency that starts at a method, from 1; or 0.
  unsigned origin(MethodRef Starts) const;

  // An endless run at one instant goes round a loop or through endless
  // activations. The watchdog counts these rounds, or laps. A statement that
  // merely may take no time does not force such a run.

  /// Whether this is the test of a loop that has a round with no time.
  static bool startsLap(const core::Routine &R, Point At);
  /// Whether the method has a path with no time, and can cause another call.
  bool endsLap(MethodRef M) const;

  /// Whether a dispatch is one step. For that, nothing that an object does may
  /// cause a call at the same instant.
  bool isAtomic() const {
    return Options.AtomicDispatch && !Sys.IsTogether && !MayStall &&
           Trips.empty();
  }

  const core::System &Sys;
  const Naming &Names;
  const LowerOptions &Options;
  const Environment &Env;
  const core::Agenda &Asked;

  /// The slots of each object.
  unsigned Queue = 1;
  Table<ObjectId, Table<SiteId, SendPlan>> Sends;
  /// The methods that are called over a link.
  std::set<MethodRef> Servers;
  /// The premises that some statement may refute.
  std::set<Question::Kind> Faults;
  Range DeadlineRange;
  /// The latest time in a window for a reply or a trip.
  int64_t LatestReply = 0;
  /// Whether there is an automaton that may stop time, and whether a user drew
  /// one, and a policy.
  bool MayStall = false, HasDrawings = false, DrawnPolicy = false;
  /// See Legend.
  bool BreachCutsRuns = false;
  std::vector<Trip> Trips;
  /// Whether some call has no deadline of its own.
  bool HasHelpers = false;
  /// One for each that is asked for.
  std::vector<core::figure::Latency> Latencies;
  /// The methods from which calls may lead to the end of one of these.
  std::set<MethodRef> OnLatencyPaths;
  bool CountsLaps = false;
  bool Guesses = false;
  bool UnknownGuards = false;
  /// Whether an outsider takes calls by its `@reply`, and whether one answers.
  bool CallsOutside = false, AwaitsOutside = false;

private:
  void noteAutomata(const cta::Model &Nodes, const Environment::Around &Around);
  void noteRoutine(const NamedRoutine &R);
  unsigned noteTrip(ObjectId From, const core::Route &Way);
  SendPlan planSend(const Actor &A, SiteId Id, Diagnostics &Diags);
  void noteLatencies();

  core::DeadlineSet AllDeadlines;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_PLAN_PLAN_H
