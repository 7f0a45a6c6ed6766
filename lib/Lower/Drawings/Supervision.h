// Makes it show when an automaton that we did not write keeps time from
// passing.
//
// Its invariants and urgent locations bind the whole network, so they could cut
// a statement short. They do not if the automaton can always move on by itself
// when it can wait no longer, and if such moves do not go on for ever in
// bounded time. For the first, it may then *insist*: it enters a committed copy
// of its location that has only its own moves, where a deadlock means that it
// has none. For the second, the watchdog counts those moves.

#ifndef CREOL_LIB_LOWER_DRAWINGS_SUPERVISION_H
#define CREOL_LIB_LOWER_DRAWINGS_SUPERVISION_H

#include "Drawings/ClockConditions.h"

namespace creol::lower {

/// The roles of locations by which Queries/Progress.cpp judges a deadlock.
namespace role {
/// The automaton insists. That is no fault if the object must act now anyway,
/// since that may be what it waits for.
constexpr llvm::StringLiteral Insisting = "insisting";
/// Drawn as committed, but made urgent, so that the object can react between
/// two calls or replies of one instant. A call of the object has to wait.
constexpr llvm::StringLiteral Midway = "midway";
} // namespace role

/// Whether the watchdog must count some edge. Own marks those that T can take
/// by itself.
bool hasLaps(const cta::Model &M, const cta::Template &T,
             const std::vector<bool> &Own);

/// The edges that T can take by itself, if it is a policy.
std::vector<bool> ownMovesOfPolicy(const cta::Template &T);

/// Adds the laps and the insisting. Own may be shorter than the edges.
void superviseTime(NetworkBuilder &B, const ClockConditions &Conditions,
                   Draft &Automaton, const std::vector<bool> &Own);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_DRAWINGS_SUPERVISION_H
