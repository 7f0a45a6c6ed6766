#include "Measures.h"

#include "creol/AST/Lookup.h"

#include "llvm/ADT/StringSet.h"

#include <set>

using namespace creol;
using namespace creol::analysis;
using llvm::StringRef;

static MethodRef resolve(const lower::Legend &Key, StringRef Name) {
  auto [Object, Method] = Name.split('.');
  if (Method.empty())
    return {0, Name.str()};
  return {unsigned(ast::findNamed(Key.Objects, Object) - Key.Objects.data()),
          Method.str()};
}

/// The operations of a class for which none of its interfaces says when they
/// are called.
static std::vector<const ast::Operation *>
withoutPattern(const ast::Declarations &Index, const ast::Class &C) {
  std::vector<const ast::Operation *> Found;
  llvm::StringSet<> Described;
  for (const ast::Interface *I : Index.interfacesOf(C))
    for (const ast::Interface *Base : Index.lineage(*I))
      for (const ast::Operation &Op : Base->Operations)
        if (Op.Arrives || Op.Never || I->Drawn)
          Described.insert(Op.Name);
  for (const ast::Interface *I : Index.interfacesOf(C))
    for (const ast::Operation &Op : I->Operations)
      if (Described.insert(Op.Name).second)
        Found.push_back(&Op);
  return Found;
}

Measures Measures::of(const ast::Program &P, const lower::Legend &Key,
                      const LowerOptions &Asked) {
  Measures All;
  for (const auto &[From, To] : Asked.Latencies)
    All.Latencies.push_back({resolve(Key, From), resolve(Key, To)});
  ast::Declarations Index(P);
  for (unsigned Object = 0; Object != Key.Objects.size(); ++Object) {
    const ast::Class &C = *Key.Objects[Object].Class;
    if (Asked.System)
      for (const ast::Operation *Op : withoutPattern(Index, C))
        All.Unpatterned[{Object, Op->Name}].Op = Op;
    if (Asked.Best)
      for (const ast::Method &M : C.Methods)
        All.BestResponses.try_emplace({Object, M.Name}, Figure::Seeks::Least);
  }
  // A method that has no worst response has no best one.
  std::set<MethodRef> Timed;
  for (const lower::Question &Q : Key.Questions)
    if (Q.Asks == lower::Question::Kind::Response)
      Timed.insert({Q.Object, Q.Text});
  for (auto &[Method, Best] : All.BestResponses)
    if (!Timed.count(Method))
      Best.limit(Figure::None);
  return All;
}

template <typename T>
static T *find(std::map<MethodRef, T> &Known, const MethodRef &Key) {
  auto Found = Known.find(Key);
  return Found == Known.end() ? nullptr : &Found->second;
}

Figure *Measures::bestResponse(unsigned Object, StringRef Method) {
  return find(BestResponses, {Object, Method.str()});
}

Traffic *Measures::traffic(unsigned Object, StringRef Method) {
  return find(Unpatterned, {Object, Method.str()});
}

// Both ends are whole numbers, so a fraction is rounded towards each.
void Measures::observe(llvm::ArrayRef<Lifespan> Run, Ticks Unit,
                       llvm::function_ref<Figure::Witness(unsigned)> UpTo) {
  auto Reach = [&](Figure &Known, unsigned Who, Ticks Since, Ticks RoundUp) {
    Ticks Took = *Run[Who].Ended - Since;
    if (Known.isBeatenBy((Took + RoundUp) / Unit, Took % Unit))
      Known.reach((Took + RoundUp) / Unit, Took % Unit, UpTo(Who));
  };
  for (unsigned Who = 0; !BestResponses.empty() && Who != Run.size(); ++Who)
    if (const Lifespan &A = Run[Who]; A.Ended && A.HasDeadline)
      Reach(*bestResponse(A.Object, A.Method), Who, A.Called, 0);

  for (Latency &L : Latencies) {
    // For each, when the first and the last From that it descends from came.
    std::vector<std::optional<ast::Range>> Origins;
    for (const Lifespan &A : Run) {
      auto Is = [&](const MethodRef &M) {
        return A.Object == M.Object && A.Method == M.Method;
      };
      std::optional<ast::Range> Calls =
          A.Caller ? Origins[*A.Caller] : std::nullopt;
      if (Is(L.From))
        Calls = {Calls ? Calls->Low : A.Called, A.Called};
      if (Calls && A.Ended && Is(L.To)) {
        Reach(L.Least, Origins.size(), Calls->High, 0);
        Reach(L.Greatest, Origins.size(), Calls->Low, Unit - 1);
      }
      Origins.push_back(Calls);
    }
  }
}
