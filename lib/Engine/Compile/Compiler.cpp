// The order of compilation, its limits, and the layout of packed states.

#include "Compiler.h"
#include "Semantics/ClockLimits.h"
#include "Semantics/Machine.h"
#include "Support/Budget.h"
#include "creol/CTA/Features.h"
#include "creol/CTA/Omitted.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

std::optional<Refusal> engine::compile(const cta::Model &M,
                                       const std::vector<Goal> &Goals,
                                       Budget &Limits, Network &Result) {
  return Compiler(M, Limits, Result).run(Goals);
}

/// What a step of compiling counts for in the budget.
constexpr uint64_t WorkPerStep = 32;

Compiler::Compiler(const cta::Model &M, Budget &Limits, Network &Net)
    : M(M), Limits(Limits), Net(Net), Syntax(M), Slots(Net.Code),
      LocationNames(M.Templates.size()) {
  for (const cta::Template &T : M.Templates)
    Templates[T.Name] = &T;
  for (const cta::Instance &I : M.Instances)
    Instances[I.Name] = &I;
}

std::optional<Refusal> Compiler::run(const std::vector<Goal> &Goals) {
  checkpoint();
  Emitter Outside(Slots);
  Out = &Outside;
  refuseOmitted();
  Here = Globals = &Scopes.emplace_back();
  declare(M.Globals);
  Here = SystemScope = &Scopes.emplace_back(Globals);
  declare(M.SystemDecls);
  for (const cta::SystemEntry &Entry : M.System)
    instantiateAll(Entry);
  runSpecialFunctions();
  if (Refused)
    return Refused;
  for (Process &P : Net.Processes)
    if (!Net.ExcessClock && !findClockLimits(P, Limits))
      return Refusal{Refusal::Stopped, {}, ""};
  findSleepers();
  linkEdges(Net);
  rankChannels();
  for (const Goal &G : Goals)
    if (!Refused)
      Net.Queries.push_back(query(M.Queries[G.Query]));
  if (!Net.ExcessClock)
    collectDifferences();
  warnOfStaleReads();
  if (!Refused)
    layOutState();
  return Refused;
}

void Compiler::error(SourceLoc Loc, const Twine &Message) {
  if (!Refused)
    Refused = {Refusal::Error, Loc, Message.str()};
}

void Compiler::unsupported(SourceLoc Loc, const Twine &Feature) {
  if (!Refused)
    Refused = {Refusal::Unsupported, Loc, Feature.str()};
}

bool Compiler::isWithin(int64_t Count, int64_t Limit, SourceLoc Loc,
                        const char *What) {
  if (Count > Limit)
    error(Loc, Twine("too many ") + What + "; the limit is " + Twine(Limit));
  return !Refused;
}

bool Compiler::proceed(SourceLoc Loc) {
  if (++Steps % 1024 == 0) {
    if (!Refused && !Limits.charge(1024 * WorkPerStep))
      Refused = {Refusal::Stopped, Loc, ""};
    isWithin(Steps, limits::CompileSteps, Loc, "steps to compile the model");
    isWithin(std::max(Net.Code.Code.size() + Out->Code.size(),
                      Net.Code.Initial.size()),
             limits::CompiledSize, Loc, "instructions in the compiled model");
  }
  return isWithin(Depth, limits::CallNesting, Loc,
                  "levels of expressions, statements and calls") &&
         Out->isReachable();
}

/// Adds finished code to the program, with Last after it.
EntryPoint Compiler::install(const Emitter &Code, Instruction Last) {
  EntryPoint Entry{uint32_t(Net.Code.Code.size())};
  append_range(Net.Code.Code, Code.Code);
  Net.Code.Code.push_back(Last);
  return Entry;
}

/// Body jumps to its label to reject. Code stays reachable if it can accept.
EntryPoint Compiler::entryPoint(Emitter &Code,
                                function_ref<void(Label &)> Body) {
  SaveAndRestore InCode(Out, &Code);
  Label Fail;
  Timed.clear();
  Body(Fail);
  if (Code.Code.empty())
    return {};
  for (unsigned From : Fail.Jumps)
    Code.Code[From].C = Code.Code.size() + 1 - From;
  EntryPoint Entry = install(Code, {Opcode::Accept});
  if (!Fail.Jumps.empty())
    Net.Code.Code.push_back({Opcode::Reject});
  return Entry;
}

/// Runs code on the initial state, and forgets the code.
void Compiler::runNow(SourceLoc Loc, Action Body) {
  Emitter Code(Slots);
  SaveAndRestore InCode(Out, &Code);
  Body();
  if (Refused || Code.Code.empty())
    return;
  EntryPoint Entry = install(Code, {Opcode::Accept});
  Machine Runner(Net.Code, Net.Code.Initial);
  if (Runner.run(Entry) == Status::Faulted) {
    const Fault &F = Runner.LastFault;
    error(F.Site ? M[F.Site].Loc : Loc, describe(F, M));
  } else if (!Runner.Resets.empty()) {
    unsupported(Loc, "clocks that are set before the first transition");
  }
  Net.Code.Code.resize(Entry.Value);
  // Slow initialisers count towards the limit on compiling.
  Steps += Runner.Work / 8 / 1024 * 1024;
  checkpoint();
  isWithin(Steps, limits::CompileSteps, Loc, "steps to compile the model");
}

int64_t Compiler::constant(cta::ExprId E) {
  Value Result;
  runNow(M[E].Loc, [&] { Result = value(E); });
  if (Refused)
    return 0;
  return Result.isConstant() ? Result.Range.Low
                             : Net.Code.Initial[Result.Where];
}

/// The object that E stands for in the initial state.
Place Compiler::fixedPlace(cta::ExprId E) {
  Place P;
  runNow(M[E].Loc, [&] { P = place(E); });
  if (Refused || P.Index.isConstant())
    return P;
  return {P.Type, P.Base + Net.Code.Initial[P.Index.Where] * P.Scale,
          P.Storage};
}

void Compiler::refuseOmitted() {
  for (const cta::UnsupportedFeature &Feature : M.Omitted)
    if (cta::affectsVerdicts(Feature))
      unsupported(Feature.Loc, Feature.Name);
  // Such a model opens, but its expressions may be ill-typed.
  for (const cta::UnsupportedFeature &Feature : cta::findUnsupported(M))
    if (Feature.Name == "constructs that UPPAAL refuses")
      unsupported(Feature.Loc, Feature.Name);
}

void Compiler::warnOfStaleReads() {
  DenseSet<uint32_t> Sites;
  for (auto [Cell, Site] : MetaUse.stale())
    if (Sites.insert(Site.Value).second)
      Net.Warnings.push_back(
          {M[Site].Loc,
           "the meta variable '" + MetaNames[Cell] +
               "' is read outside the transition that wrote it; states that "
               "differ only in it count as one, so runs may be missed"});
}

void Compiler::layOutState() {
  Program &P = Net.Code;
  auto Pack = [&](const std::vector<Slot> &Group) {
    unsigned Used = 0;
    for (Slot S : Group) {
      Field &F = P.Fields[S];
      F.Bits = Log2_64_Ceil(Interval{F.Low, F.High}.size());
      if (F.Bits == 0)
        continue;
      if (Used + F.Bits > 64) {
        P.WordStart.push_back(P.Packed.size());
        Used = 0;
      }
      F.Word = P.words();
      F.Shift = Used;
      Used += F.Bits;
      P.Packed.push_back(S);
    }
    if (Used)
      P.WordStart.push_back(P.Packed.size());
  };
  Pack(ComparedSlots);
  P.ComparedWords = P.words();
  Pack(MetaSlots);
  for (size_t I = 0; I != Net.CellSlots.size(); ++I)
    Net.Names.Cells[I].Initial = P.Initial[Net.CellSlots[I]];
}
