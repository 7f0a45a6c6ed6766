// Turns a checked model into a Network. Each process is compiled by itself, so
// its parameters are constants. Each group of methods has a file of its own.
//
// After the first refusal, methods return harmless values and emit nothing that
// will run.

#ifndef CREOL_LIB_ENGINE_COMPILE_COMPILER_H
#define CREOL_LIB_ENGINE_COMPILE_COMPILER_H

#include "Symbols.h"
#include "creol/Engine/Limits.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/SaveAndRestore.h"

#include <deque>

namespace creol::engine {

class Compiler {
public:
  Compiler(const cta::Model &M, Budget &Limits, Network &Net);

  std::optional<Refusal> run(const std::vector<Goal> &Goals);

private:
  using Action = llvm::function_ref<void()>;

  // Compiler.cpp: refusals, limits and entry points.
  void error(SourceLoc Loc, const llvm::Twine &Message);
  void unsupported(SourceLoc Loc, const llvm::Twine &Feature);
  bool isWithin(int64_t Count, int64_t Limit, SourceLoc Loc, const char *What);
  /// Counts a step; false if the construct at Loc need not be compiled.
  bool proceed(SourceLoc Loc);
  EntryPoint install(const Emitter &Code, Instruction Last);
  EntryPoint entryPoint(Emitter &Code, llvm::function_ref<void(Label &)> Body);
  void runNow(SourceLoc Loc, Action Body);
  int64_t constant(cta::ExprId E);
  Place fixedPlace(cta::ExprId E);
  void refuseOmitted();
  void warnOfStaleReads();
  void layOutState();

  // Declarations.cpp: types and variables.
  const Shape *shapeOf(cta::TypeId T, bool Const = false);
  Shape unqualifiedShape(const cta::Type &T, bool Const);
  Shape arrayShape(const cta::Type &T, bool Const);
  Interval domainOf(cta::TypeId T);
  Place allocate(const Shape *Type, SourceLoc Loc);
  void allocateSlots(const Shape &Type, SourceLoc Loc);
  void addCells(const Shape &Type, Slot At, const std::string &Name, bool Meta,
                bool Frozen);
  void initialise(Place Target, cta::ExprId Initial);
  void initialiseArray(Place Target, cta::ExprId List);
  void initialiseStruct(Place Target, cta::ExprId List);
  Meaning variable(const cta::Variable &V, const Shape *Type,
                   llvm::function_ref<void(Place)> Initialise);
  void declare(const std::vector<cta::Decl> &Decls);

  // Expressions.cpp: objects and values.
  Meaning operand(cta::ExprId E);
  Value value(cta::ExprId E) { return valueOf(operand(E), E); }
  Place place(cta::ExprId E);
  Value valueOf(const Meaning &What, cta::ExprId E);
  Place element(Place Array, cta::ExprId E);
  Place field(Place Struct, cta::ExprId E);
  Meaning member(cta::ExprId E);
  Meaning conditional(cta::ExprId E);
  Value sum(cta::ExprId E);
  /// V, safe from what evaluating Later does.
  Value before(cta::ExprId Later, Value V);
  Value address(const Place &P);
  Interval frozenRange(const Place &P);
  Value load(const Place &P);
  Value convert(Value V, const Shape &Type, cta::ExprId Site);
  Value store(const Place &P, Value V, cta::ExprId Site);
  void copy(const Place &To, const Place &From, cta::ExprId Site);
  void forEachMetaCell(const Place &P,
                       llvm::function_ref<void(unsigned)> Visit);
  void noteRead(const Place &P, cta::ExprId Site);
  void noteWrite(const Place &P);

  // Targets.cpp: what assignments change.
  /// The object itself that E stands for, never a copy.
  Place target(cta::ExprId E);
  Place chosenTarget(cta::ExprId E);
  /// Each applies the operator of E to Target, and gives the value of E.
  Meaning assign(Place Target, cta::ExprId E);
  Value step(const Place &Target, cta::ExprId E, bool IsUsed);

  // Ignored.cpp: what plays no part in symbolic queries.
  void classify(Function &F);
  /// Whether it asserts nothing, and changes only its own and ignored
  /// variables.
  bool isInert(cta::ExprId E);
  bool isInert(cta::StmtId S);
  /// Whether the value of E surely needs nothing ignored, and no clock.
  bool isKnown(cta::ExprId E);
  /// Whether the number E is a floating-point one.
  bool isReal(cta::ExprId E);
  bool setsRate(cta::ExprId E);

  // Discard.cpp: code whose value is not needed.
  /// Compiles the effects and checks of E, and of converting it to As if given.
  void discard(cta::ExprId E, const Shape *As = nullptr);
  void discardParts(cta::ExprId E, const Shape *As);
  void discardChoice(cta::ExprId E, const Shape *As);
  void jumpUnlessPossible(cta::ExprId Test, bool Sense, Label &To);
  void tryBothWays(cta::ExprId Test, llvm::function_ref<void(bool)> Branch);
  bool discardStatement(cta::StmtId S);

  // Control.cpp: conditions, loops and statements.
  void jumpIf(cta::ExprId E, bool Sense, Label &To);
  void compare(cta::ExprId E, bool Sense, Label &To);
  void jumpIfDifferent(Place A, Place B, cta::ExprId Site, Label &To);
  Value truthValue(llvm::function_ref<void(Label &)> JumpIfFalse);
  Value truthOf(cta::ExprId E);
  void withName(llvm::StringRef Name, Value V, Action Body);
  void repeat(Interval Values, bool Unroll, cta::ExprId Site,
              llvm::function_ref<void(Value)> Body);
  void quantify(cta::ExprId E, bool Unroll, Action Body);
  void statement(cta::StmtId S);
  void loop(const cta::Stmt &S);
  void declareLocal(const cta::Variable &V);

  // Calls.cpp: functions.
  Function *defineFunction(const cta::Decl &D);
  Function *calleeOf(cta::ExprId Call);
  Meaning call(cta::ExprId E, bool IsUsed = true);
  void inlineCall(const Function &F, std::vector<Meaning> &Arguments,
                  cta::ExprId Body, Action Compile);
  bool jumpIfCall(cta::ExprId Call, bool Sense, Label &To);
  std::vector<Meaning> arguments(const Function &F, cta::ExprId Call);
  cta::ExprId inlineBody(const Function &F);
  const Version &versionFor(Function &F, std::vector<Meaning> &Arguments,
                            cta::ExprId Call, bool IsUsed);
  void compileVersion(Function &F, const std::vector<Meaning> &Arguments,
                      bool Specialise, cta::ExprId Call, Version &V);
  void emitCall(const Version &V, cta::ExprId Call);
  void returnValue(cta::ExprId E);
  void runSpecialFunction(const Scope &Home, llvm::StringRef Name);
  void runSpecialFunctions();

  // Clocks.cpp: clock constraints and resets.
  struct ClockSum;
  const Shape *staticShape(cta::ExprId E);
  bool isTimed(cta::ExprId E);
  void require(cta::ExprId E, bool Sense, Label &Fail);
  void addTerms(cta::ExprId E, bool Positive, ClockSum &Sum);
  void constrain(cta::ExprId E, cta::Operator Comparison);
  void reset(const Place &Clock, Value To, cta::ExprId Site);
  void collectDifferences();
  void noteDifferences(const std::vector<ClockTest> &Tests);

  // Branchpoints.cpp: the ways that an edge can go on.
  /// An edge out of a branchpoint, with one value for each of its selections.
  struct Branch {
    const cta::Edge *Source;
    Scope *Selected;
  };
  struct Branching {
    std::multimap<unsigned, const cta::Edge *> Leaving;
    std::vector<Branch> Taken;
  };
  /// Calls Arrive for each way from At to a location, with that in Ways.Taken.
  void followBranches(const cta::Template &T, unsigned At, Branching &Ways,
                      Action Arrive);
  void forEachSelection(llvm::ArrayRef<cta::Variable> Selects, Action Body);

  // Processes.cpp: processes.
  struct Family;
  using Binder = llvm::function_ref<Meaning(unsigned, const cta::Variable &)>;
  void instantiateAll(const cta::SystemEntry &Entry);
  void instantiate(llvm::StringRef Name, SourceLoc Loc, Binder Bind);
  Meaning bindArgument(const cta::Variable &Parameter, cta::ExprId Argument,
                       Scope &Caller);
  void compileProcess(const cta::Template &T);
  void addEdge(const cta::Template &T, const cta::Edge &Source,
               llvm::ArrayRef<Branch> Branches, Process &P);
  std::optional<Edge> compileEdge(const cta::Edge &Source,
                                  llvm::ArrayRef<Branch> Branches);
  const Shape *rootShape(cta::ExprId E);
  void bindSelects(const cta::Edge &Source, Edge &E);
  void findSleepers();
  void rankChannels();

  // Queries.cpp: predicates and measures.
  const llvm::StringMap<unsigned> &locationNames(unsigned Process);
  const Family *familyOf(cta::ExprId E);
  std::optional<unsigned> processOf(cta::ExprId E);
  std::optional<std::pair<unsigned, unsigned>> locationOf(cta::ExprId E);
  CompiledQuery query(const cta::Query &Q);
  Formula formula(cta::ExprId E, bool Sense, CompiledQuery &Q);
  Formula test(CompiledQuery &Q, llvm::function_ref<void(Label &)> Body);
  Measure measure(cta::ExprId E);
  void compileFormulas(const cta::Query &Source, CompiledQuery &Q);
  std::optional<unsigned> anchorOf(cta::ExprId E, bool Sense);

  const cta::Model &M;
  Budget &Limits;
  Network &Net;
  Uses Syntax;
  SlotAllocator Slots;
  std::optional<Refusal> Refused;

  std::deque<Shape> Shapes;
  std::deque<Scope> Scopes;
  std::deque<Function> Functions;
  /// The processes that one name on the `system` line stands for.
  struct Family {
    unsigned First = 0;
    std::vector<Interval> Parameters;
  };
  llvm::StringMap<Family> Families;
  llvm::StringMap<const cta::Template *> Templates;
  llvm::StringMap<const cta::Instance *> Instances;
  /// For each template, the positions of its locations.
  std::vector<llvm::StringMap<unsigned>> LocationNames;
  std::vector<const Scope *> ProcessScopes;
  Scope *Globals = nullptr, *SystemScope = nullptr;

  /// MetaSlots is in rising order, and numbers the cells of MetaCells.
  std::vector<Slot> ComparedSlots, MetaSlots;
  std::vector<std::string> MetaNames;
  MetaReads MetaUse;
  std::map<std::array<int64_t, 3>, Interval> FrozenRanges;
  std::map<std::pair<zone::Clock, zone::Clock>, std::vector<zone::Bound>> Cuts;
  llvm::DenseMap<uint32_t, bool> Timed;
  int64_t ChannelCount = 0, PartCount = 0, Steps = 0;

  // Where the compiler stands.
  struct Activation {
    const Function &Callee;
    Version &Compiled;
    /// The call that it is first compiled for.
    cta::ExprId Call;
    Label End;
    /// Covers the results returned so far.
    std::optional<Interval> Results;
  };
  Emitter *Out = nullptr;
  Scope *Here = nullptr;
  Activation *Running = nullptr;
  /// The process being instantiated; empty outside of one.
  std::string ProcessName;
  unsigned ProcessLevel = 0;
  unsigned Depth = 0, InlineDepth = 0;
  /// The step at which the loops being unrolled have had their share; or 0.
  int64_t UnrollUntil = 0;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_COMPILE_COMPILER_H
