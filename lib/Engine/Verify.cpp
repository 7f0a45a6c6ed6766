// The public `compile` and `verify`, which take their limits from the options.

#include "Search/Findings.h"
#include "Verifier.h"

using namespace creol;
using namespace creol::engine;

/// Within a Budget::Scope, the call gets a share of that budget.
static Budget budgetFor(const Options &Opts) {
  if (Budget *Outer = Budget::current())
    return Budget(*Outer, Opts.TimeoutSeconds);
  return Budget(Opts.TimeoutSeconds, Opts.MemoryMiB, Opts.Interrupt);
}

template <typename F> static auto withBudget(const Options &Opts, F Call) {
  Budget Limits = budgetFor(Opts);
  if (Opts.WorkLimit != 0)
    Limits.allowUpTo(Opts.WorkLimit);
  return Call(Limits);
}

static std::optional<CompiledModel>
compileWithin(Budget &Limits, const cta::Model &M,
              const std::vector<Goal> &Goals, Diagnostics &Diags) {
  auto Net = std::make_shared<Network>();
  std::optional<Refusal> Refused = Refusal{Refusal::Stopped, {}, ""};
  Limits.attempt([&] { Refused = compile(M, Goals, Limits, *Net); });

  CompiledModel Result;
  Result.Source = &M;
  Result.Goals = Goals;
  if (!Refused) {
    for (const Network::Warning &W : Net->Warnings)
      Diags.warning(W.Loc, W.Message);
    Result.Net = std::move(Net);
  } else if (Refused->Kind == Refusal::Error) {
    Diags.error(Refused->Loc, Refused->Message);
    return std::nullopt;
  } else if (Refused->Kind == Refusal::Stopped) {
    Result.End = endingAt(*Limits.reached());
    Result.Reason = reasonFor(*Limits.reached());
  } else {
    Result.End = Ending::Unsupported;
    Result.Reason = Refused->Message + " are not supported";
    Result.ReasonLoc = Refused->Loc;
  }
  return Result;
}

std::optional<CompiledModel> engine::compile(const cta::Model &M,
                                             const std::vector<Goal> &Goals,
                                             const Options &Opts,
                                             Diagnostics &Diags) {
  return withBudget(Opts, [&](Budget &Limits) {
    std::optional<CompiledModel> Model = compileWithin(Limits, M, Goals, Diags);
    // Within a scope, this is a pass like the others.
    if (Budget::current() && Model && !Model->Net && Limits.hasEnded())
      throw LimitReached{*Limits.reached()};
    return Model;
  });
}

Outcome engine::verify(const CompiledModel &Model, const Options &Opts) {
  return withBudget(Opts, [&](Budget &Limits) {
    return Verifier(Model, Opts, Limits).run();
  });
}

std::optional<Outcome> engine::verify(const cta::Model &M,
                                      const std::vector<Goal> &Goals,
                                      const Options &Opts, Diagnostics &Diags) {
  return withBudget(Opts, [&](Budget &Limits) -> std::optional<Outcome> {
    std::optional<CompiledModel> Model = compileWithin(Limits, M, Goals, Diags);
    if (!Model)
      return std::nullopt;
    Outcome Result = Verifier(*Model, Opts, Limits).run();
    if (Result.End != Ending::TooManyClocks)
      return Result;
    Diags.error(Result.ReasonLoc, Result.Reason);
    return std::nullopt;
  });
}
