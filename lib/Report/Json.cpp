// Results as JSON. Keys may be added, but never removed.

#include "creol/Report/Report.h"

#include "llvm/Support/JSON.h"

using namespace creol;
using namespace creol::analysis;
namespace json = llvm::json;

/// A file's name may be in any encoding.
static std::string unicode(llvm::StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

namespace {

class Writer {
public:
  explicit Writer(llvm::raw_ostream &OS) : J(OS, 1) {}
  void write(const Study &S);

private:
  void text(llvm::StringRef Key, llvm::StringRef Text) {
    J.attribute(Key, unicode(Text));
  }
  template <typename T>
  void maybe(llvm::StringRef Key, const std::optional<T> &Value) {
    J.attribute(Key, Value ? json::Value(*Value) : nullptr);
  }
  void line(unsigned Line) {
    maybe("line", Line ? std::optional(Line) : std::nullopt);
  }
  template <typename List, typename Function>
  void objects(llvm::StringRef Key, const List &Items, Function Each) {
    J.attributeArray(Key, [&] {
      for (const auto &Item : Items)
        J.object([&] { Each(Item); });
    });
  }
  void time(const Run &R, Ticks T);
  void event(const Run &R, const Event &E);
  void run(const std::optional<Run> &R);
  void remarks(llvm::StringRef Key, const std::vector<Remark> &List);
  void causes(const std::vector<Cause> &Causes);
  void property(const Property &P);
  void contracts(const Contracts &C);
  void latencies(const Result &R);
  void patterns(const Result &R);
  void method(const MethodResult &M);
  void headroom(const Headroom &H);
  void priorities(const Priorities &P, const ObjectResult &O);
  void constants(const Result &R);
  void origin(const Result &R);
  void result(const Result &R, const ObjectResult &O);

  json::OStream J;
};

} // namespace

void Writer::time(const Run &R, Ticks T) {
  J.attribute("time", T % R.Denominator ? json::Value(double(T) / R.Denominator)
                                        : json::Value(T / R.Denominator));
  J.attribute("ticks", T);
}

void Writer::event(const Run &R, const Event &E) {
  const Activation &A = R.Activations[E.Who];
  time(R, E.Time);
  text("kind", toString(E.Is));
  text("object", R.Objects[A.Object]);
  J.attribute("activation", E.Who);
  text("method", A.Method);
  line(E.Line);
  if (!E.Text.empty())
    text("text", E.Text);
  if (E.Is != Event::Kind::Call)
    return;
  maybe("deadline", A.Deadline);
  maybe("caller", A.Caller);
  if (A.Delayed)
    J.attribute("delayed", true);
  J.attributeObject("arguments", [&] {
    for (const Activation::Argument &Given : A.Arguments)
      J.attribute(Given.Name, Given.IsBool ? json::Value(Given.Value != 0)
                                           : json::Value(Given.Value));
  });
}

void Writer::run(const std::optional<Run> &R) {
  if (R)
    J.attributeObject("run", [&] {
      text("conclusion", R->Conclusion);
      J.attribute("denominator", R->Denominator);
      time(*R, R->End);
      objects("events", R->Events, [&](const Event &E) { event(*R, E); });
    });
}

void Writer::remarks(llvm::StringRef Key, const std::vector<Remark> &List) {
  objects(Key, List, [&](const Remark &R) {
    line(R.Line);
    text("text", R.Text);
  });
}

void Writer::causes(const std::vector<Cause> &Causes) {
  if (!Causes.empty())
    text("reason", Causes[0].Text);
  objects("causes", Causes, [&](const Cause &C) {
    text("kind", C.Kind);
    line(C.Line);
    text("text", C.Text);
    text("advice", C.Advice);
    if (!C.Factors.empty())
      remarks("factors", C.Factors);
    run(C.Example);
  });
}

void Writer::property(const Property &P) {
  text("kind", toString(P.Asks));
  text("subject", P.Subject);
  line(P.Line);
  text("verdict", toString(P.Is));
  causes(P.Causes);
  if (P.Asks == Property::Kind::Deadlock) {
    remarks("waits", P.Waits);
    J.attribute("cycle", json::Array(P.Cycle));
  }
  run(P.Shown);
}

static std::optional<bool> decided(Status S) {
  return S == Status::Inconclusive ? std::nullopt
                                   : std::optional(S == Status::Holds);
}

void Writer::contracts(const Contracts &C) {
  maybe("compatible", decided(C.Compatible));
  J.attribute("compositional", C.NotCompositional.empty());
  remarks("not_compositional", C.NotCompositional);
  if (C.Broken)
    J.attributeObject("breach", [&] {
      text("kind", C.Broken->Kind);
      text("object", C.Broken->Object);
      text("method", C.Broken->Method);
      line(C.Broken->Line);
      run(C.Broken->Shown);
      J.attribute("is_miss", C.Broken->IsMiss);
    });
}

void Writer::constants(const Result &R) {
  J.attributeObject("constants", [&] {
    for (const auto &[Name, Value] : R.Constants)
      J.attribute(Name, Value);
  });
}

void Writer::latencies(const Result &R) {
  for (const LatencyResult &L : R.Latencies)
    J.object([&] {
      text("from", L.From);
      text("to", L.To);
      maybe("least", L.Least.Proved);
      maybe("greatest", L.Greatest.Proved);
      J.attribute("exact", L.Least.Exact && L.Greatest.Exact);
      maybe("least_reached", L.Least.Reached);
      maybe("greatest_reached", L.Greatest.Reached);
      text("kind", toString(L.Is));
      maybe("within", L.Within);
      text("verdict", toString(L.Says));
      origin(R);
      causes(L.Causes);
      run(L.Shown);
    });
}

void Writer::patterns(const Result &R) {
  for (const Pattern &P : R.Patterns)
    J.object([&] {
      text("interface", P.Interface);
      text("operation", P.Operation);
      line(P.Line);
      maybe("least_gap", P.LeastGap);
      maybe("deadline", P.Deadline);
      maybe("earliest_reply", P.EarliestReply);
      maybe("latest_reply", P.LatestReply);
      origin(R);
    });
}

/// Tells the entries of several results apart.
void Writer::origin(const Result &R) {
  if (!R.System)
    text("class", R.Objects[0].Class);
  text("scheduler", R.Scheduler);
  constants(R);
}

void Writer::method(const MethodResult &M) {
  line(M.Line);
  maybe("deadline", M.Deadline);
  maybe("worst_response", M.WorstResponse);
  maybe("slack", M.Slack);
  maybe("reached", M.Reached);
  J.attribute("exact", M.Exact);
  if (!M.Best)
    return;
  maybe("best_response", M.Best->Proved);
  maybe("best_reached", M.Best->Reached);
  J.attribute("best_exact", M.Best->Exact);
  J.attribute("jitter", M.WorstResponse && M.Best->Proved
                            ? json::Value(*M.WorstResponse - *M.Best->Proved)
                            : nullptr);
}

void Writer::headroom(const Headroom &H) {
  maybe("headroom", H.Proved);
  J.attribute("headroom_exact", H.isExact());
  maybe("misses_from", H.MissesFrom);
  J.attribute("first_miss", H.MissesFrom ? json::Value(H.FirstMiss) : nullptr);
}

void Writer::priorities(const Priorities &P, const ObjectResult &O) {
  text("priorities_outcome", toString(P.Is));
  if (P.Is == Priorities::Outcome::NoneExist ||
      P.Is == Priorities::Outcome::NoneFound)
    return J.attribute("priorities", nullptr);
  J.attributeObject("priorities", [&] {
    for (const Priorities::Value &V : P.Values)
      if (V.Class == O.Class)
        J.attribute(V.Method, V.Priority);
  });
}

void Writer::result(const Result &R, const ObjectResult &O) {
  text("class", O.Class);
  if (R.System) {
    text("object", O.Object);
    maybe("compatible", decided(R.System->Compatible));
  }
  text("scheduler", O.Scheduler);
  text("verdict", toString(O.Says));
  constants(R);
  maybe("peak_queue", O.PeakQueue);
  maybe("queue_bound", O.QueueBound);
  maybe("peak_queue_reached", O.PeakQueueReached);
  J.attribute("proved_by",
              O.ProvedBy ? json::Value(toString(*O.ProvedBy)) : nullptr);
  J.attribute("limit", R.Limit ? json::Value(R.Limit->Kind) : nullptr);
  J.attributeObject("methods", [&] {
    for (const MethodResult &M : O.Methods)
      J.attributeObject(M.Name, [&] { method(M); });
  });
  if (R.Headroom)
    headroom(*R.Headroom);
  if (R.Priorities)
    priorities(*R.Priorities, O);
  J.attribute("states", int64_t(R.States));
  J.attribute("unreached_lines", json::Array(O.UnreachedLines));
  J.attributeArray("assumptions", [&] {
    for (const Remark &Taken : R.Assumptions)
      J.value(unicode(Taken.Text));
  });
  causes(O.Causes);
  J.attributeArray("properties", [&] {
    for (const Property &P : R.Properties)
      if (P.Object.empty() || P.Object == O.Object)
        J.object([&] { property(P); });
  });
  run(O.Shown);
}

void Writer::write(const Study &S) {
  J.object([&] {
    J.attributeArray("results", [&] {
      for (const Result &R : S.Results)
        for (const ObjectResult &O : R.Objects)
          J.object([&] { result(R, O); });
    });
    if (!S.Unit.empty())
      text("unit", S.Unit);
    if (llvm::any_of(S.Results,
                     [](const Result &R) { return !R.Latencies.empty(); }))
      J.attributeArray("latencies", [&] {
        llvm::for_each(S.Results, [&](const Result &R) { latencies(R); });
      });
    if (llvm::any_of(S.Results,
                     [](const Result &R) { return R.System.has_value(); }))
      J.attributeArray("patterns", [&] {
        llvm::for_each(S.Results, [&](const Result &R) { patterns(R); });
      });
    // Of several systems, the top level speaks of the first that is worst.
    const Contracts *Worst = nullptr;
    for (const Result &R : S.Results)
      if (R.System &&
          (!Worst ||
           worse(Worst->Compatible, R.System->Compatible) != Worst->Compatible))
        Worst = &*R.System;
    if (Worst)
      contracts(*Worst);
  });
}

void report::printJson(const Study &S, llvm::raw_ostream &OS) {
  Writer(OS).write(S);
  OS << '\n';
}
