#include "Drawings/Drawing.h"

#include "creol/CTA/Check.h"
#include "creol/CTA/Clone.h"
#include "creol/CTA/Features.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;
using llvm::StringRef;

std::optional<int64_t> Symbols::evaluate(const Model &M, ExprId Id) const {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Int || E.Kind == ExprKind::Bool)
    return E.Value;
  if (E.Kind == ExprKind::Name && Constants.count(E.Text))
    return Constants.lookup(E.Text);
  if (E.Kind != ExprKind::Unary && E.Kind != ExprKind::Binary)
    return std::nullopt;
  std::optional<int64_t> X = evaluate(M, E.Operands.front()), Y = X;
  if (X && E.Kind == ExprKind::Binary)
    Y = evaluate(M, E.Operands.back());
  if (!Y || std::abs(*X) > INT32_MAX || std::abs(*Y) > INT32_MAX)
    return std::nullopt;
  switch (E.Op) {
  case Operator::Negate:
    return -*X;
  case Operator::Add:
    return *X + *Y;
  case Operator::Subtract:
    return *X - *Y;
  case Operator::Multiply:
    return *X * *Y;
  case Operator::Divide:
    return *Y ? std::optional(*X / *Y) : std::nullopt;
  default:
    return std::nullopt;
  }
}

std::optional<Drawing> Drawing::open(NetworkBuilder &B, StringRef Path,
                                     StringRef Name, SourceLoc NamedAt) {
  std::optional<FileId> Text =
      readSource(Path == "-" ? "./-" : Path, B.Diags, NamedAt);
  std::optional<Model> File =
      Text ? B.Options.ReadDrawing(*Text, B.Diags) : std::nullopt;
  if (!File)
    return std::nullopt;
  std::vector<StringRef> Names;
  for (const Template &T : File->Templates)
    Names.push_back(T.Name);
  size_t Chosen = Name.empty() && Names.size() == 1
                      ? 0
                      : llvm::find(Names, Name) - Names.begin();
  if (Chosen == Names.size()) {
    B.Diags.error(NamedAt,
                  "'" + Path + "' " +
                      (Name.empty() ? "must hold one template"
                                    : "has no template '" + Name.str() + "'") +
                      "; it has " +
                      (Names.empty() ? "none" : llvm::join(Names, ", ")));
    return std::nullopt;
  }
  // A search does not tell states apart by `meta` variables, and would lose
  // runs.
  for (TypeId Id = {0}; Id.Value != File->Types.size(); ++Id.Value)
    File->Types[Id].Meta = false;
  Drawing Result(B, std::move(*File), Path.str(), NamedAt);
  Result.Chosen = Chosen;
  return Result;
}

bool Drawing::isOverridable(StringRef Name) const {
  auto Named = [&](const Decl &D) { return D.Var.Name == Name; };
  auto Global = llvm::find_if(File.Globals, Named);
  return llvm::none_of(automaton().Locals, Named) &&
         (Global == File.Globals.end() ||
          (Global->Kind == DeclKind::Variable && File[Global->Var.Ty].Const));
}

void Drawing::supply(StringRef Name, Term Value) {
  if (isOverridable(Name))
    Supplied.try_emplace(Name.str(), Value.id());
}

/// The names in the nodes that a model has gained since the last call.
static void collectNames(const Model &M, std::pair<uint32_t, uint32_t> &Seen,
                         llvm::StringSet<> &Names) {
  for (; Seen.first != M.Exprs.size(); ++Seen.first)
    if (const Expr &E = M[ExprId{Seen.first}];
        E.Kind == ExprKind::Name || E.Kind == ExprKind::Call)
      Names.insert(E.Text);
  for (; Seen.second != M.Types.size(); ++Seen.second)
    Names.insert(M[TypeId{Seen.second}].Name);
}

static void warnIfHiding(const NetworkBuilder &B, StringRef Name,
                         SourceLoc Loc) {
  if (B.Sys.Index.constant(Name))
    B.Diags.warning(Loc, "this variable hides the @const '" + Name +
                             "', so -D and --sweep do not change it");
}

/// Selects, parameters, loops and quantifiers give their names their own
/// values.
static void warnOfBinders(const NetworkBuilder &B, const Model &File,
                          const Template &T) {
  for (const Edge &E : T.Edges)
    for (const Variable &V : E.Selects)
      warnIfHiding(B, V.Name, V.Loc);
  for (const std::vector<Decl> *Scope : {&File.Globals, &T.Locals})
    for (const Decl &D : *Scope)
      for (const Variable &V : D.Parameters)
        warnIfHiding(B, V.Name, V.Loc);
  for (StmtId Id = {0}; Id.Value != File.Stmts.size(); ++Id.Value)
    if (const Stmt &S = File[Id]; S.Kind == StmtKind::ForEach)
      warnIfHiding(B, S.Var.Name, S.Var.Loc);
  for (ExprId Id = {0}; Id.Value != File.Exprs.size(); ++Id.Value)
    if (const Expr &E = File[Id]; E.Domain)
      warnIfHiding(B, E.Text, E.Loc);
}

void Drawing::replaceHidingConstant(Variable &V) {
  const ast::Constant *Hidden = B.Sys.Index.constant(V.Name);
  if (!Hidden || !File[V.Ty].Const)
    return warnIfHiding(B, V.Name, V.Loc);
  V.Initial = Builder(File)(Hidden->Value).id();
  File.Exprs[V.Initial].Loc = V.Loc;
}

void Drawing::supplyProgram() {
  for (std::vector<Decl> *Scope :
       {&File.Globals, &File.Templates[Chosen].Locals})
    for (Decl &D : *Scope)
      if (D.Kind == DeclKind::Variable &&
          File[File.innermost(D.Var.Ty)].Kind != TypeKind::Channel)
        replaceHidingConstant(D.Var);
  for (StmtId Id = {0}; Id.Value != File.Stmts.size(); ++Id.Value)
    if (Stmt &S = File.Stmts[Id]; S.Kind == StmtKind::Declare)
      replaceHidingConstant(S.Var);
  warnOfBinders(B, File, automaton());

  llvm::StringSet<> InFile;
  std::pair<uint32_t, uint32_t> Seen;
  collectNames(File, Seen, InFile);
  auto Offer = [&](const std::string &Method) {
    for (const std::string &Name : {"op_" + Method, Method})
      if (InFile.count(Name) && !isSupplied(Name) && isOverridable(Name)) {
        supply(Name, B.Names.hasTask(Method) ? B.op(Method) : B(0));
        Methods[Name] = Method;
      }
  };
  for (const ast::Constant &C : B.Sys.P.Constants)
    supply(C.Name, B(C.Value));
  for (const ast::Interface &I : B.Sys.P.Interfaces)
    for (const ast::Operation &Op : I.Operations)
      Offer(Op.Name);
  for (const Task &T : B.Names.Tasks)
    if (!T.Method.empty())
      Offer(T.Method);
}

StringRef Drawing::method(StringRef Name) const {
  auto Found = Methods.find(Name);
  return Found == Methods.end() ? "" : StringRef(Found->second);
}

/// A declaration can only name those before it, so one pass backwards will do.
void Drawing::findNeeded() {
  Model Scratch;
  Cloner Copy(File, Scratch);
  std::pair<uint32_t, uint32_t> Seen;
  auto Visit = [&](const Decl &D) {
    Copy.decl(D);
    if (auto Again = Seen; D.Kind == DeclKind::Function)
      collectNames(Scratch, Again, InFunctions);
    collectNames(Scratch, Seen, Mentioned);
  };
  llvm::for_each(automaton().Locals, Visit);
  Template Bare = automaton();
  Bare.Parameters.clear();
  Copy.automaton(Bare);
  collectNames(Scratch, Seen, Mentioned);
  for (const Decl &D : llvm::reverse(File.Globals))
    if (Mentioned.count(D.Var.Name) && !Words.count(D.Var.Name) &&
        !isSupplied(D.Var.Name)) {
      Needed.insert(Needed.begin(), &D);
      Visit(D);
    }
}

bool Drawing::check(StringRef Vocabulary) {
  Diagnostics &Diags = B.Diags;
  unsigned Errors = Diags.errorCount();
  Model Probe;
  addText(Probe, Vocabulary, Diags);
  for (const Decl &D : Probe.Globals) {
    Words[D.Var.Name] = D.Kind != DeclKind::Typedef && !Probe[D.Var.Ty].Const;
    Supplied.erase(D.Var.Name);
  }
  findNeeded();
  for (const ast::Constant &C : B.Sys.P.Constants)
    if (Words.count(C.Name) && Mentioned.count(C.Name))
      Diags.warning(C.Loc,
                    "in " + Path + ", '" + C.Name +
                        "' is the model's own and not this @const; rename it");
  for (const std::vector<Decl> *Scope : {&file().Globals, &automaton().Locals})
    for (const Decl &D : *Scope)
      if (D.Kind == DeclKind::Function && D.Var.Name.find("__ON_") == 0)
        Diags.error(D.Var.Loc,
                    "a drawing cannot have the special function " + D.Var.Name);

  for (const auto &[Name, Value] : Supplied)
    Probe.Globals.push_back(Builder(Probe).constant(
        Name, Symbols().evaluate(B.Model, Value).value_or(0)));
  Cloner Copy(File, Probe);
  for (const Decl *D : Needed)
    Probe.Globals.push_back(Copy.decl(*D));
  Template Bare = automaton();
  for (const Variable &Parameter : std::exchange(Bare.Parameters, {}))
    if (!isSupplied(Parameter.Name))
      Diags.error(Parameter.Loc,
                  "nothing in the Creol source gives parameter '" +
                      Parameter.Name + "' of " + Bare.Name + " a value");
  Probe.Templates.push_back(Copy.automaton(Bare));
  Probe.Omitted = File.Omitted;
  if (Errors != Diags.errorCount() || !checkModel(Probe, Diags))
    return false;
  for (const UnsupportedFeature &Feature : findUnsupported(Probe))
    Diags.error(Feature.Loc, Feature.Name + " are not supported");
  return Errors == Diags.errorCount();
}

Model Drawing::marked() const {
  Model Result;
  Cloner Copy(File, Result);
  for (const auto &Word : Words)
    Copy.rename(Word.first(), ("$" + Word.first()).str());
  for (const Decl *D : Needed)
    Result.Globals.push_back(Copy.decl(*D));
  Result.Templates.push_back(Copy.automaton(automaton()));
  return Result;
}

bool Drawing::invariantsReadModel() const {
  Model Marked = marked(), Scratch;
  Cloner Copy(Marked, Scratch);
  std::pair<uint32_t, uint32_t> Seen;
  llvm::StringSet<> Read;
  for (const Location &L : Marked.Templates[0].Locations)
    Copy.expr(L.Invariant);
  collectNames(Scratch, Seen, Read);
  for (const std::vector<Decl> *Scope :
       {&Marked.Templates[0].Locals, &Marked.Globals})
    for (const Decl &D : llvm::reverse(*Scope))
      if (Read.count(D.Var.Name)) {
        Copy.decl(D);
        collectNames(Scratch, Seen, Read);
      }
  return llvm::any_of(Words, [&](const auto &Word) {
    return Word.second && Read.count(("$" + Word.first()).str());
  });
}

/// In UPPAAL, the file's other processes could change the variables that this
/// template reads. Here only those run that the Creol source names.
void Drawing::noteIdleTemplates(Imports &Into) const {
  for (const Template &T : File.Templates) {
    bool InSystem = llvm::any_of(File.System, [&](const SystemEntry &Entry) {
      const Instance *I = ast::findNamed(File.Instances, Entry.Name);
      return (I ? I->Of : Entry.Name) == T.Name;
    });
    bool Named = llvm::any_of(B.Sys.P.Interfaces, [&](const ast::Interface &I) {
      return I.Drawn && I.Drawn->Template == T.Name;
    });
    if (InSystem && !Named && &T != &automaton() &&
        llvm::any_of(Needed, [&](const Decl *D) {
          return D->Kind == DeclKind::Variable &&
                 !File[File.innermost(D->Var.Ty)].Const;
        }))
      Into.Assumptions.push_back(
          {NamedAt, "template " + T.Name +
                        " does not run, so it changes no "
                        "variable of " +
                        automaton().Name});
  }
}

cta::Template Drawing::import(const Actor &A, Imports &Into, Symbols &Known) {
  noteIdleTemplates(Into);
  Model &M = B.Model;
  Cloner Copy(File, M);
  for (const auto &[Name, Value] : Supplied)
    Copy.replace(Name, Value);
  auto Declare = [&](const Decl &D, const std::string &Name) {
    Copy.rename(D.Var.Name, Name);
    Decl Result = Copy.decl(D);
    Result.Builtin = false;
    if (D.Kind != DeclKind::Variable)
      return Result;
    if (M[M.innermost(Result.Var.Ty)].Kind == TypeKind::Clock)
      Known.Clocks.insert(Name);
    if (M[Result.Var.Ty].Const && Result.Var.Initial)
      if (std::optional<int64_t> Value = Known.evaluate(M, Result.Var.Initial))
        Known.Constants[Name] = *Value;
    return Result;
  };

  // Templates of one file share its globals, within one object.
  for (const Decl *D : Needed) {
    std::string &Name = Into.Names[{A.Id, Path, D->Var.Name}];
    bool IsNew = Name.empty();
    if (IsNew)
      Name = B.freshName("u_" + A.Prefix + D->Var.Name);
    Decl Global = Declare(*D, Name);
    if (IsNew)
      Into.Globals.push_back(std::move(Global));
  }
  Template T = automaton();
  T.Parameters = {B.selfParameter()};
  for (Decl &D : T.Locals)
    D = Declare(D, B.freshName("u_" + D.Var.Name));
  for (Location &L : T.Locations) {
    L = Copy.location(L);
    L.Name = B.freshName("at_" + L.Name);
    L.From = {};
  }
  for (Edge &E : T.Edges) {
    E = Copy.edge(E);
    E.From = {};
    Cloner Apart(M, M);
    std::vector<Variable> Selects = std::exchange(E.Selects, {});
    for (Variable &V : Selects) {
      V.Ty = Apart.type(V.Ty);
      std::string Name = B.freshName("u_" + V.Name);
      Apart.rename(std::exchange(V.Name, Name), Name);
    }
    E = Apart.edge(E);
    E.Selects = std::move(Selects);
  }
  return T;
}
