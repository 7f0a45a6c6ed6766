// The automaton of one method while it is built: its locations, and the pieces
// that the rules of the translation have in common.

#ifndef CREOL_LIB_LOWER_METHODS_METHODAUTOMATON_H
#define CREOL_LIB_LOWER_METHODS_METHODAUTOMATON_H

#include "Emit/Abs.h"
#include "Methods/Methods.h"

namespace creol::lower {

/// Values on their way into variables or parameters, on one edge.
struct Transfer {
  std::vector<cta::Variable> Selects;
  /// What the selected values must satisfy.
  std::vector<Term> Guards;
  std::vector<Term> Updates;
};

class MethodAutomaton {
public:
  MethodAutomaton(const Plan &Whole, NetworkBuilder &B, const Actor &A,
                  const NamedRoutine &R);

  /// Adds the template and its process to the model.
  MethodNames build();

private:
  /// What others can tell of a statement while it has the processor.
  enum class Effect {
    None,    ///< Only that time passes.
    Private, ///< It writes its targets, or goes round.
    Visible,
  };
  struct Rule {
    /// As the paper has it. It is the role of the edge that carries it out.
    const char *Name;
    void (MethodAutomaton::*Apply)(Point At);
    Effect Has;
  };

  // The paper's table. In Rules.cpp.
  static Rule ruleFor(const Statement &S);
  void ruleMethod();
  void ruleSkip(Point At);
  void ruleAssign(Point At);
  void ruleRet(Point At);
  void ruleRel(Point At);
  void ruleCrel(Point At);
  void ruleTest(Point At);
  void ruleChoose(Point At);
  void branch(Point At, Term Sound);
  void suspend(Point At, Term When, llvm::ArrayRef<Term> Guess);

  // Its rules `call` and `label`, and the reply. In Calls.cpp.
  void ruleCall(Point At);
  void callSelf(Point At);
  void callPeer(Point At);
  void callOutsider(Point At);
  const core::Route &route(Point At) const {
    return A.Is.Routes[Code[At].Site];
  }
  const SendPlan &plan(Point At) const {
    return Whole.Sends[A.Id][Code[At].Site];
  }
  /// The label that the reply goes to; 0 if it is never read.
  Term boundLabel(Point At) const;
  Transfer passArguments(Point At);
  void enqueue(Point At, Term Callee, Term Sound, const Transfer &Values,
               unsigned Then);
  Term reserveTicket(Point At, Term &Sound);
  Term takeTicket(Point At, Term Label, bool Drawn) const;
  Term setWindow(Point At) const;
  std::vector<Term> expectReply(Point At) const;
  unsigned checkReply(unsigned Then);

  // What a guess makes no difference to. In GuessFreePaths.cpp.
  void addGuessFreePath(Point At, Term Unsure);
  bool isWatched(Point At) const;
  bool isQuiet(Point At) const;
  int64_t quietTimeAfter(Point At);
  std::optional<Range> commonTime(Point At) const;

  void addLocations();
  /// An extra location.
  unsigned detour(llvm::StringRef Name, cta::Urgency Kind, cta::Origin From);
  /// A location that counts a lap on the way to Then.
  unsigned lapBefore(unsigned Then, SourceLoc Loc);
  /// Where a statement goes by one of its exits.
  unsigned target(Point At, unsigned Exit = 0) const {
    return locationOf(At, Code[At].Exits[Exit].Next);
  }
  unsigned locationOf(Point From, Point Next) const;

  /// An edge that has the role of its kind.
  EdgeBuilder edge(EdgeKind Does, SourceLoc Loc, unsigned Source,
                   unsigned Target, Term Guard) {
    return Automaton.edge(Does, Source, Target, Guard, originOf(Does, Loc));
  }
  /// One that leaves a statement, once its best time has elapsed.
  EdgeBuilder leave(Point At, EdgeKind Does, unsigned Target, Term Guard);
  /// The same with the role of its rule, where the statement is carried out.
  EdgeBuilder perform(Point At, EdgeKind Does, unsigned Target, Term Guard);
  /// `c >= b`.
  Term elapsed(Point At) const;
  SourceLoc placeOf(Point At) const { return Code[At].Source->Loc; }
  /// Notes that the edges and locations added since the last call belong to
  /// this statement.
  void attribute(ast::StmtId Id, unsigned Branch = 0);

  /// Gives the run up where Guard holds.
  void fail(Point At, Term Guard, Question::Kind Why, const char *Fault);
  /// Gives it up where the statement cannot read what it needs, or a value does
  /// not fit its variable. Returns the condition under which it can go on.
  Term check(Point At);
  /// The value that is stored, chosen freely where it is unknown.
  Term store(const Flow &What, Transfer &Values) const;
  /// Notes that the run depends on abstracted data, if Unsure holds.
  std::vector<Term> guess(Term Unsure) const;
  /// What spending a time updates.
  std::vector<Term> spend(Range Time) const;
  /// What going on to Next updates: dead cells are cleared, and `c` restarts.
  std::vector<Term> goOn(Point At, Point Next) const;
  std::vector<Term> goOn(Point At) const {
    return goOn(At, Code[At].Exits[0].Next);
  }
  /// Both, for a statement that ends by one of its exits.
  std::vector<Term> complete(Point At, unsigned Exit = 0) const;

  const Plan &Whole;
  NetworkBuilder &B;
  const Actor &A;
  const NamedRoutine &R;
  const core::Routine &Code;
  Term Self, Slot, Clock;
  Abs Read;
  /// For each point.
  std::vector<DataFlow> Data;

  Draft Automaton;
  llvm::StringMap<unsigned> NameUses;
  /// The paper's l0 and u, and where the last statement leads.
  unsigned Idle = 0, Done = 0, End = 0;
  /// Where a release point leads: u, unless others may move before u is left.
  unsigned Yield = 0;
  std::vector<unsigned> Locations;
  /// For each loop that can take no time, where its body leads.
  std::map<Point, unsigned> LoopLaps;
  std::optional<unsigned> Failed;
  std::vector<int64_t> QuietTimes;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_METHODS_METHODAUTOMATON_H
