// One object by itself, with what it may assume of everything else. Bounds,
// single runs and the dispatch search all work on a part.

#ifndef CREOL_LIB_CORE_PART_H
#define CREOL_LIB_CORE_PART_H

#include "Core/System.h"

namespace creol::core {

struct Part {
  /// No other object calls it, and replies come as their interfaces promise.
  Part(const System &Sys, ObjectId Id)
      : Sys(&Sys), Id(Id), Sources(Sys[Id].Sources),
        IsCounted(Sys[Id].Routes.size()) {
    for (const Route &Way : Sys[Id].Routes)
      Replies.push_back(Way.Promised);
  }

  const Object &object() const { return (*Sys)[Id]; }
  const Class &code() const { return *object().Code; }
  const Call &operator[](CallId Made) const { return object().Calls[Made]; }
  const Route &operator[](SiteId At) const { return object().Routes[At]; }
  const Routine &routine(CallId Made) const { return object().routine(Made); }
  /// Its policy must be built in.
  Order order() const { return orderOf(*object().Ranks); }

  /// Lets calls come at any time that keeps their least gaps, which only adds
  /// runs. Returns whether any had to come.
  bool forgetPhases();
  /// Whether two parts of one object assume the same.
  bool operator==(const Part &Other) const;

  const System *Sys;
  ObjectId Id;
  /// The object's own come first.
  std::vector<Source> Sources;
  /// Each makes any of its calls at any time, but one after the other. Sources
  /// has each of those calls too, with no gap.
  std::vector<std::vector<CallId>> Clients;
  /// How long after a send to another object its reply is seen.
  Table<SiteId, Range> Replies;
  /// Whether its calls in flight are counted, with all others to that peer.
  Table<SiteId, char> IsCounted;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_PART_H
