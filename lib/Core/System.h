// What is checked: objects, and the links between them. A class alone is a
// system of one object. It is built once, after abstraction, and every back end
// reads it in place of the tree.

#ifndef CREOL_LIB_CORE_SYSTEM_H
#define CREOL_LIB_CORE_SYSTEM_H

#include "Core/Arrivals.h"
#include "Core/Class.h"
#include "Core/Policy.h"

#include "creol/AST/Lookup.h"

#include <memory>

namespace creol::core {

/// A sentence about a place in the source.
using Note = ast::Assumption;

/// The calls of one routine of an object that have the same timing.
struct Call {
  RoutineId Runs;
  /// From the send; Unbounded for none.
  Amount Deadline = Unbounded;
  /// How long the call, and its reply, are on their way. Even 0..0 makes that
  /// an event of its own.
  std::optional<Range> Delay = {}, Back = {};
  /// A helper call has no deadline, and ranks with its caller's.
  bool IsHelper = false;
  /// What the object's policy gives it, if that is built in.
  int64_t Level = 0;

  bool hasDeadline() const { return Deadline != Unbounded; }
  Range delay() const { return Delay.value_or(Range()); }
  Range back() const { return Back.value_or(Range()); }
  /// What is left of its deadline when it arrives. It must have one.
  Range left() const {
    return {Deadline - delay().High, Deadline - delay().Low};
  }
};

/// Where calls come from, other than from the object itself.
struct Source {
  enum class Kind {
    StartUp,
    Interface,
    // Only a Part has these.
    Peer,
    Clients,
  };
  Kind Is = Kind::StartUp;
  CallId Calls;
  Arrivals When;
  SourceLoc Loc;
  /// For an interface, how many before it call the same routine. For a peer,
  /// which of the link's streams it is.
  unsigned Ordinal = 0;
  /// For a peer.
  LinkId Over = {};
};

/// A value that a call passes, and a variable whose range it must fit.
struct Argument {
  const Expr *Value;
  Variable Into;
};

/// Where the calls of one site go.
struct Route {
  enum class Kind {
    Self,
    Peer,    ///< To an object of the system, through a parameter of the class.
    Outside, ///< To any other.
  };
  Kind To = Kind::Outside;
  /// Unless it goes outside: who gets it, and as which of its Calls.
  ObjectId Callee;
  CallId As;
  /// To a peer.
  LinkId Over;
  /// Unless it goes to the object itself: when the interface has the reply
  /// seen. It is empty if the `@reply`s that it inherits allow no time.
  Range Promised;
  /// Unless it goes outside: one for each input of the callee. For a peer, the
  /// interface's inputs follow where their ranges ask for more.
  std::vector<Argument> Arguments;
};

/// The calls that one object makes on another, of one kind and through one
/// interface.
struct Link {
  ObjectId From, To;
  CallId As;
  const ast::Interface *Via;
  std::vector<SiteId> Sites = {};
};

/// A parameter of a class that is an object.
struct Reference {
  const ast::Variable *Source;
  const ast::Interface *As;
  /// None if it is outside the system.
  ObjectId Is;
};

/// An operation, as one interface declares it.
struct Operation {
  const ast::Interface *In;
  const ast::Operation *Source;
  /// None if the class leaves it out.
  RoutineId Runs;
  /// The implemented interface that is In, or inherits it.
  const ast::Interface *Family = nullptr;
};

/// An operation that makes no calls, since objects of the system make them.
struct Contract {
  Operation Terms;
  /// The interfaces through which they do.
  std::vector<const ast::Interface *> Via;
  /// Whether a drawing may have a say in it.
  bool IsDrawn = false;
};

struct Object {
  /// Alone, it has the name and the place of its class.
  std::string Name;
  SourceLoc Loc;
  const Class *Code = nullptr;
  /// A name or a file, and the policy unless it is a file.
  std::string Scheduler;
  std::optional<Policy> Ranks;
  /// For each of Code->Fields. A parameter of a class alone may be anything.
  std::vector<Range> Initial;
  std::vector<Reference> References;
  /// The interfaces through which objects of the system hold it.
  std::vector<const ast::Interface *> HeldAs;

  /// Those that it can get, each once.
  Table<CallId, Call> Calls;
  /// `init` and `run` come first.
  std::vector<Source> Sources;
  Table<SiteId, Route> Routes;
  std::vector<LinkId> Incoming, Outgoing;
  std::vector<Contract> Contracts;
  /// The operations of which no annotation says when they are called.
  std::vector<Operation> Unpatterned;
  /// Set if its calls from outside, or their replies, are known only to the
  /// network: an interface is drawn, or several patterns restrict each other.
  std::optional<Note> Opaque;

  const Routine &routine(CallId Id) const {
    return Code->Routines[Calls[Id].Runs];
  }
  /// The one of Calls that has this timing. It is added if it is new.
  CallId intern(Call Wanted);
  /// Fills in Sources, Contracts, Unpatterned and Opaque, from its class's
  /// interfaces, its References and HeldAs.
  void findSources(const ast::Declarations &Index);

private:
  std::map<std::array<int64_t, 7>, CallId> Interned;
};

/// A routine of one object.
struct MethodRef {
  ObjectId Object;
  RoutineId Routine;

  auto key() const { return std::pair(Object, Routine); }
  bool operator==(MethodRef Other) const { return key() == Other.key(); }
  bool operator<(MethodRef Other) const { return key() < Other.key(); }
};

/// Which system of a program is meant.
struct Selection {
  /// The class to take alone; it may be empty if there is only one.
  std::string Class;
  /// Take the `@object`s together instead.
  bool Together = false;
  /// For the objects that name none.
  std::string Scheduler = "edf";
  bool InclusiveDeadlines = false;
};

class System {
public:
  /// P is at Stage::Core. It and Index, which is of P, must outlive the result.
  /// Returns null after errors.
  static std::unique_ptr<System> build(const ast::Program &P,
                                       const ast::Declarations &Index,
                                       const Selection &Wanted,
                                       Diagnostics &Diags);

  const Object &operator[](ObjectId Id) const { return Objects[Id]; }
  const Link &operator[](LinkId Id) const { return Links[Id]; }
  const Routine &operator[](MethodRef M) const {
    return Objects[M.Object].Code->Routines[M.Routine];
  }
  const Call &callOver(LinkId Id) const {
    return Objects[Links[Id].To].Calls[Links[Id].As];
  }
  /// The route must not go outside.
  MethodRef callee(const Route &Way) const {
    return {Way.Callee, Objects[Way.Callee].Calls[Way.As].Runs};
  }
  /// As flags name it: `method`, or `object.method` among several objects.
  std::string nameOf(MethodRef M) const;
  /// Among several objects. A missing one is none.
  ObjectId objectNamed(llvm::StringRef Name) const;
  /// Those of an operation in an interface, which may be null, and in all that
  /// it inherits.
  std::vector<const ast::Operation *> declarations(const ast::Interface *In,
                                                   llvm::StringRef Name) const;
  /// Whether only the network can say what some object does.
  bool isOpaque() const;
  /// Whether a call that takes so long is in time.
  bool meets(Amount Deadline, Amount Response) const {
    return Deadline == Unbounded || Response < Deadline + InclusiveDeadlines;
  }

  const ast::Program &P;
  const ast::Declarations &Index;
  /// If not, it is one class alone.
  const bool IsTogether;
  const bool InclusiveDeadlines;
  Table<ObjectId, Object> Objects;
  Table<LinkId, Link> Links;
  /// Those that name their objects. A class alone has none.
  std::vector<Invariant> Invariants;

private:
  friend class SystemBuilder;
  System(const ast::Program &P, const ast::Declarations &Index,
         const Selection &Wanted)
      : P(P), Index(Index), IsTogether(Wanted.Together),
        InclusiveDeadlines(Wanted.InclusiveDeadlines) {}

  std::map<const ast::Class *, Class> Classes;
  ExprPool Exprs;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_SYSTEM_H
