// The file that a user opens in UPPAAL to draw an interface.

#include "Drawings/Drawing.h"

#include "creol/CTA/Names.h"

using namespace creol;
using namespace creol::lower;

/// Declares the vocabulary, and the names that a drawing of Methods may use.
static void declare(NetworkBuilder &B, const Actor &A,
                    const std::set<std::string> &Methods) {
  cta::Model &M = B.Model;
  addText(M, "Drawings/InterfaceVocabulary", B.Diags);
  M.Globals[0].Comment = "These declarations let UPPAAL check the drawing. The "
                         "lowering puts its own in their place.";
  std::map<std::string, int64_t> Sizes = {
      {"LBL", std::max<size_t>(A.HomeTickets.size(), 1)},
      {"MSG", Methods.size()},
      {"nObj", B.Names.PartyNames.size()}};
  for (cta::Decl &D : M.Globals)
    if (Sizes.count(D.Var.Name))
      D.Var.Initial = B(Sizes[D.Var.Name]).id();

  auto Add = [&](const std::string &Name, int64_t Value) {
    if (cta::isIdentifier(Name) && !cta::isReservedName(Name) &&
        llvm::none_of(M.Globals,
                      [&](const cta::Decl &D) { return D.Var.Name == Name; }))
      M.Globals.push_back(B.constant(Name, Value));
  };
  for (const auto &Method : llvm::enumerate(Methods))
    Add("op_" + Method.value(), Method.index() + 1);
  for (const auto &[Name, Party] : A.Known)
    Add(Name, Party);
  for (const ast::Constant &C : B.Sys.P.Constants)
    Add(C.Name, C.Value);
}

void lower::emitStarter(NetworkBuilder &B, const ast::Interface &I) {
  const Actor &A = B.Names.Actors.front();
  Draft Drawn;
  cta::Template &T = Drawn.T;
  T.Name = cta::isReservedName(I.Name) ? I.Name + "Behavior" : I.Name;
  T.Parameters = {binding("self", B.constant(B.type(cta::TypeKind::Int)))};
  addLocation(T, "idle");

  // Each operation comes at most once in a period, to be replaced by the user.
  constexpr int64_t Period = 100;
  std::set<std::string> Methods;
  bool Implemented =
      llvm::is_contained(B.Sys.Index.interfacesOf(*A.Code.Source), &I);
  for (const ast::Interface *Member : B.Sys.Index.lineage(I))
    for (const ast::Operation &Op : Member->Operations) {
      if (!Implemented || !Methods.insert(Op.Name).second)
        continue;
      std::string Clock = "since_" + Op.Name;
      T.Locals.push_back(B.clock(Clock));
      Drawn.edge(EdgeKind::Call, 0, 0, B(Clock) >= Period)
          .send(B("invoke")[0][B("op_" + Op.Name)][B("self")][0])
          .update({B("deadline").becomes(Period), B(Clock).becomes(0)});
    }

  // Each call is taken at any time. With no reply edge, `@reply` answers it.
  std::set<std::string> Called;
  for (const auto &[Method, Party] : A.Calls)
    if (Implemented || !B.Sys.declarations(&I, Method).empty())
      Called.insert(Method);
  cta::TypeId Anyone = B.range(0, B.Names.PartyNames.size() - 1);
  for (const std::string &Method : Called)
    Drawn.edge(EdgeKind::TakeCall, 0, 0, B.truth(true))
        .select({binding("t", B.type("label_t")), binding("k", Anyone)})
        .receive(B("invoke")[B("t")][B("op_" + Method)][B("k")][B("self")]);

  Methods.merge(Called);
  declare(B, A, Methods);
  B.addProcess("drawn" + I.Name, std::move(Drawn), B(0));
}
