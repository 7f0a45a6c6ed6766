#include "Network.h"
#include "Queries/Queries.h"
#include "Runtime/Runtime.h"

#include "creol/CTA/Check.h"

using namespace creol;
using namespace creol::lower;

core::Selection lower::selectionOf(const LowerOptions &Options) {
  return {Options.Class, Options.System, Options.Scheduler,
          Options.InclusiveDeadlines};
}

core::Wishes lower::wishesOf(const LowerOptions &Options) {
  core::Wishes Asked;
  for (const auto &[From, To] : Options.Latencies)
    Asked.Latencies.emplace_back(From, To);
  // The methods alone have no queries, but they do have the latencies' marks.
  Asked.SystemInvariants = !Options.MethodsOnly;
  if (Options.MethodsOnly)
    return Asked;
  Asked.ReachLine = Options.ReachLine;
  Asked.Within = Options.Within;
  Asked.Deadlock = Options.Deadlock;
  Asked.Best = Options.Best;
  return Asked;
}

static void summarise(const Plan &Whole, Legend &Key) {
  const core::Agenda &Asked = Whole.Asked;
  Key.Assumptions = Asked.Assumptions;
  Key.Gaps = Asked.Gaps;
  Key.NotCompositional = Asked.NotCompositional;
  Key.CallsWithoutGap = Asked.CallsWithoutGap;
  for (auto [Listed, Bound] : llvm::zip(Key.Objects, Asked.QueueBounds))
    Listed.QueueBound = Bound;
  Key.BreachCutsRuns = Whole.BreachCutsRuns;
  Key.Queue = Whole.Queue;
}

/// The order here is only that of the text: of the declarations, and of the
/// processes on the system line.
static void emit(const Plan &Whole, NetworkBuilder &B) {
  if (B.Options.MethodsOnly) {
    emitMethods(Whole, B);
    emitDeclarations(Whole, B);
    return;
  }

  emitSchedulers(Whole, B);
  std::vector<cta::Decl> OfInterfaces = emitInterfaces(B, Whole.Env);
  EmittedMethods Methods = emitMethods(Whole, B);
  emitDeclarations(Whole, B);
  llvm::append_range(B.Model.Globals, Whole.Env.Imported.Globals);
  llvm::append_range(B.Model.Globals, OfInterfaces);
  if (B.Options.Deadlock)
    emitDeadlockDetector(Whole, B);
  // A reader looks for the methods first.
  std::stable_partition(
      B.Model.Templates.begin(), B.Model.Templates.end(),
      [](const cta::Template &T) { return T.From.Role == "method"; });
  emitQueries(Whole, Methods, B);
}

std::optional<Network> lower::lowerSystem(const core::System &Sys,
                                          const LowerOptions &Options,
                                          Diagnostics &Diags) {
  unsigned Errors = Diags.errorCount();
  const core::Wishes Wanted = wishesOf(Options);
  Network Out;
  Out.Model.SourceFile = Diags.fileName(Sys.P.Source).str();
  NetworkBuilder B(Sys, Options, Out, Diags);
  const std::optional<Environment> Env = readEnvironment(
      B, Options.Symmetry ? core::findTwins(Sys, Wanted) : core::Twins());
  if (!Env)
    return std::nullopt;
  // The methods alone have no environment, whatever the annotations say.
  bool AsAnnotated = !Sys.isOpaque() && !Options.MethodsOnly;
  std::optional<core::Agenda> Asked = core::Agenda::of(
      Sys, Wanted, AsAnnotated ? nullptr : &Env->Learnt, Diags);
  if (!Asked)
    return std::nullopt;
  Out.Asked = std::move(*Asked);
  const Plan Whole(B, *Env, Out.Asked);
  if (Errors != Diags.errorCount())
    return std::nullopt;

  summarise(Whole, Out.Legend);
  emit(Whole, B);
  if (Errors != Diags.errorCount() || !cta::checkModel(Out.Model, Diags))
    return std::nullopt;
  return Out;
}

std::optional<Lowered> creol::lowerProgram(const ast::Program &P,
                                           const LowerOptions &Options,
                                           Diagnostics &Diags) {
  ast::Declarations Index(P);
  if (auto Sys = core::System::build(P, Index, selectionOf(Options), Diags))
    return lowerSystem(*Sys, Options, Diags);
  return std::nullopt;
}

bool creol::hasLine(const ast::Program &P, const ast::Class &C, unsigned Line) {
  return core::Class(P, C).hasLine({P.Source, Line, 1});
}

std::optional<cta::Model> creol::writeStarter(const ast::Program &P,
                                              llvm::StringRef Interface,
                                              const LowerOptions &Options,
                                              Diagnostics &Diags) {
  ast::Declarations Index(P);
  const ast::Interface *I = Index.interface(Interface);
  if (!I) {
    Diags.error({P.Source}, "there is no interface '" + Interface + "'");
    return std::nullopt;
  }
  LowerOptions Alone;
  Alone.Class = Options.Class;
  for (const ast::Class &C : P.Classes)
    if (Alone.Class.empty() && ast::findNamed(C.Implements, Interface))
      Alone.Class = C.Name;
  auto Sys = core::System::build(P, Index, selectionOf(Alone), Diags);
  if (!Sys)
    return std::nullopt;
  Lowered Out;
  NetworkBuilder B(*Sys, Alone, Out, Diags);
  emitStarter(B, *I);
  if (!cta::checkModel(Out.Model, Diags))
    return std::nullopt;
  return std::move(Out.Model);
}
