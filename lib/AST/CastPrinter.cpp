// Prints a tree as `.cast`; docs/cast.md describes the format.

#include "creol/AST/Build.h"
#include "creol/AST/Cast.h"
#include "creol/AST/Walk.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/raw_ostream.h"

#include <array>

using namespace creol;
using namespace creol::ast;
using namespace llvm;

namespace {

class CastPrinter {
public:
  CastPrinter(const Program &P, raw_ostream &OS) : P(P), OS(OS) {}

  void program(StringRef SourceName);

private:
  raw_ostream &line() { return OS.indent(2 * Depth); }
  void quote(StringRef Text);
  void type(const Type &T);
  void attribute(StringRef Name, const Twine &Value);
  void attribute(StringRef Name, std::optional<int64_t> Value);
  void attribute(StringRef Name, std::optional<Range> Value);
  void flag(StringRef Name, bool IsSet);
  void endHeader(SourceLoc Loc);
  void endLine(SourceLoc Loc);
  void open(SourceLoc Loc);
  void close();

  void expr(ExprId Id, unsigned Context = 0);
  void operand(const Expr &E);
  void list(ArrayRef<ExprId> Items);
  void arguments(ArrayRef<ExprId> Items);
  void call(const Stmt &S);
  void stmtHeader(const Stmt &S);
  void block(const Block &Body);
  void stmt(const Stmt &S);

  void variables(StringRef Keyword, const std::vector<Variable> &List,
                 bool Numbered);
  void supers(StringRef Keyword, const std::vector<Super> &List);
  void specs(ArrayRef<ExprId> List);
  void invariants(const std::vector<Invariant> &List);
  void remarks(StringRef Keyword, const std::vector<Assumption> &List);
  void operation(const Operation &Op);
  void interface(const Interface &I);
  void tables(const Class &C);
  void method(const Method &M);
  void classDecl(const Class &C);
  void function(const Function &F);
  void object(const Object &O);

  const Program &P;
  raw_ostream &OS;
  unsigned Depth = 0;
  bool InAttributes = false;
};

} // namespace

void CastPrinter::quote(StringRef Text) {
  const UTF8 *Start = Text.bytes_begin();
  bool IsUtf8 = isLegalUTF8String(&Start, Text.bytes_end());
  OS << '"';
  for (unsigned char C : Text)
    if (C == '"' || C == '\\')
      OS << '\\' << C;
    else if (C < ' ' || C == 0x7f || (C > 0x7f && !IsUtf8))
      OS << '\\' << hexdigit(C >> 4) << hexdigit(C & 15);
    else
      OS << C;
  OS << '"';
}

void CastPrinter::type(const Type &T) {
  OS << ": ";
  if (T.Name.find_first_of("[`") == std::string::npos)
    OS << T.Name;
  else
    quote(T.Name);
}

void CastPrinter::flag(StringRef Name, bool IsSet) {
  if (IsSet)
    OS << (std::exchange(InAttributes, true) ? ", " : " [") << Name;
}

void CastPrinter::attribute(StringRef Name, const Twine &Value) {
  if (std::string Text = Value.str(); !Text.empty()) {
    flag(Name, true);
    OS << ' ' << Text;
  }
}

void CastPrinter::attribute(StringRef Name, std::optional<int64_t> Value) {
  if (Value)
    attribute(Name, Twine(*Value));
}

void CastPrinter::attribute(StringRef Name, std::optional<Range> Value) {
  if (Value)
    attribute(Name, Twine(Value->Low) + ".." +
                        (Value->isBounded() ? itostr(Value->High) : "inf"));
}

void CastPrinter::endHeader(SourceLoc Loc) {
  if (std::exchange(InAttributes, false))
    OS << ']';
  OS << " @" << Loc.Line << ':' << Loc.Column;
}

void CastPrinter::endLine(SourceLoc Loc) {
  endHeader(Loc);
  OS << '\n';
}

void CastPrinter::open(SourceLoc Loc) {
  endHeader(Loc);
  OS << " {\n";
  ++Depth;
}

void CastPrinter::close() {
  --Depth;
  line() << "}\n";
}

/// As in CastGrammar.y. Larger binds tighter.
static unsigned precedence(Operator Op) {
  switch (Op) {
  case Operator::Xor:
  case Operator::Iff:
  case Operator::Implies:
    return 1;
  case Operator::Or:
    return 2;
  case Operator::And:
    return 3;
  case Operator::Add:
  case Operator::Subtract:
    return 5;
  case Operator::Multiply:
  case Operator::Divide:
  case Operator::Remainder:
    return 6;
  case Operator::Power:
    return 7;
  case Operator::Not:
  case Operator::Negate:
    return 8;
  default:
    return 4;
  }
}

void CastPrinter::list(ArrayRef<ExprId> Items) {
  interleaveComma(Items, OS, [&](ExprId Id) { expr(Id); });
}

void CastPrinter::arguments(ArrayRef<ExprId> Items) {
  OS << '(';
  list(Items);
  OS << ')';
}

/// The word before each kind of expression that has no syntax of its own.
static StringRef formName(ExprKind Kind) {
  static constexpr StringLiteral Names[] = {"unknown", "data", "apply",
                                            "cast",    "new",  "binder"};
  return Names[size_t(Kind) - size_t(ExprKind::Unknown)];
}

/// A name or a form, with its position wherever a later message may need it.
void CastPrinter::operand(const Expr &E) {
  if (E.Kind == ExprKind::Name) {
    OS << E.Text << (E.Qualifier.empty() ? "" : "@") << E.Qualifier;
  } else if (E.Kind == ExprKind::Member) {
    OS << E.Qualifier << '.' << E.Text;
  } else if (E.Kind == ExprKind::Replied) {
    OS << E.Text << '?';
  } else {
    OS << formName(E.Kind) << ' ';
    quote(E.Text);
    OS << (E.Qualifier.empty() ? "" : " ") << E.Qualifier;
    if (!E.Operands.empty())
      arguments(E.Operands);
  }
  if (E.Loc.File == P.Source &&
      (P.Reached != Stage::Core || E.Kind == ExprKind::Unknown))
    OS << '<' << E.Loc.Line << ':' << E.Loc.Column << '>';
}

void CastPrinter::expr(ExprId Id, unsigned Context) {
  const Expr &E = P[Id];
  switch (E.Kind) {
  case ExprKind::Bool:
    OS << (E.Value ? "true" : "false");
    return;
  case ExprKind::Int:
    OS << E.Value;
    return;
  case ExprKind::Unary:
    OS << spelling(E.Op);
    // `-1` is a literal.
    if (P[E.Operands[0]].Kind == ExprKind::Int)
      return arguments(E.Operands);
    return expr(E.Operands[0], precedence(E.Op));
  case ExprKind::Binary: {
    unsigned Own = precedence(E.Op);
    OS << (Own < Context ? "(" : "");
    expr(E.Operands[0], Own);
    OS << ' ' << spelling(E.Op) << ' ';
    expr(E.Operands[1], Own + 1);
    OS << (Own < Context ? ")" : "");
    return;
  }
  case ExprKind::Conditional:
    for (auto [Word, Part] :
         zip(std::array{"if ", " then ", " else "}, E.Operands)) {
      OS << Word;
      expr(Part);
    }
    OS << " end";
    return;
  default:
    return operand(E);
  }
}

void CastPrinter::call(const Stmt &S) {
  const Call &C = S.Callee;
  if (C.Target)
    arguments(C.Target);
  else if (C.To == Receiver::Other)
    quote(C.Object);
  else
    OS << (C.To == Receiver::Self ? "this" : C.Object);
  OS << '.' << C.Method;
  arguments(C.Arguments);
}

static StringRef keyword(StmtKind Kind) {
  static constexpr StringLiteral Words[] = {
      "skip",      "",       "",        "",       "release", "await ",
      "if ",       "while ", "assert ", "choose", "call ",   "await-call ",
      "do-while ", "choice", "merge",   "posit ", "prove "};
  static_assert(std::size(Words) == size_t(StmtKind::Prove) + 1);
  return Words[size_t(Kind)];
}

void CastPrinter::stmtHeader(const Stmt &S) {
  line() << keyword(S.Kind) << S.Label;
  if (S.Condition)
    expr(S.Condition);
  if (S.Kind == StmtKind::Send || S.Kind == StmtKind::Get)
    OS << (S.Kind == StmtKind::Send ? '!' : '?');
  if (isCall(S))
    call(S);
  if (S.Kind == StmtKind::Assign) {
    list(S.Targets);
    OS << " := ";
    list(S.Values);
  } else if (!S.Targets.empty()) {
    OS << " -> ";
    list(S.Targets);
  }

  if (!S.Implicit && (P.Reached != Stage::Core || S.Time->High))
    attribute("time", S.Time);
  attribute("deadline", S.Callee.Deadline);
  attribute("delay", S.Callee.Delay);
  attribute("back", S.Callee.Back);
  attribute("interface", S.Callee.Interface);
  attribute("above", S.Callee.Above);
  attribute("below", S.Callee.Below);
  attribute("bound", S.Bound);
  flag("implicit", S.Implicit);
}

void CastPrinter::block(const Block &Body) {
  for (StmtId Id : Body)
    stmt(P[Id]);
}

void CastPrinter::stmt(const Stmt &S) {
  stmtHeader(S);
  if (S.Blocks.empty())
    return endLine(S.Loc);
  open(S.Loc);
  if (S.Condition) {
    specs(S.Values);
    block(S.Blocks[0]);
    if (S.Kind == StmtKind::If && !S.Blocks[1].empty()) {
      OS.indent(2 * Depth - 2) << "} else {\n";
      block(S.Blocks[1]);
    }
    return close();
  }
  for (size_t I = 0; I != S.Blocks.size(); ++I) {
    line() << (S.Kind == StmtKind::Choose ? "when " : "branch");
    if (S.Kind == StmtKind::Choose)
      expr(S.Values[I]);
    OS << " {\n";
    ++Depth;
    block(S.Blocks[I]);
    close();
  }
  close();
}

void CastPrinter::variables(StringRef Keyword,
                            const std::vector<Variable> &List, bool Numbered) {
  for (const Variable &V : List) {
    line() << Keyword << ' ' << V.Name;
    type(V.Ty);
    if (V.Initial) {
      OS << " := ";
      expr(V.Initial);
    }
    attribute("range", V.Values);
    if (Numbered && P.Reached == Stage::Core)
      attribute("position", Twine(V.Position));
    flag("abstract", V.Abstract);
    endLine(V.Loc);
  }
}

void CastPrinter::supers(StringRef Keyword, const std::vector<Super> &List) {
  for (const Super &Use : List) {
    line() << Keyword << ' ' << Use.Name;
    if (!Use.Arguments.empty())
      arguments(Use.Arguments);
    flag("contract", Use.Contract);
    endLine(Use.Loc);
  }
}

void CastPrinter::specs(ArrayRef<ExprId> List) {
  for (ExprId Id : List) {
    line() << "spec ";
    expr(Id);
    OS << '\n';
  }
}

void CastPrinter::invariants(const std::vector<Invariant> &List) {
  for (const Invariant &I : List) {
    line() << "invariant ";
    quote(I.Text);
    OS << ": ";
    expr(I.Condition);
    OS << '\n';
  }
}

void CastPrinter::remarks(StringRef Keyword,
                          const std::vector<Assumption> &List) {
  for (const Assumption &A : List) {
    line() << Keyword << ' ';
    quote(A.Text);
    endLine(A.Loc);
  }
}

void CastPrinter::operation(const Operation &Op) {
  line() << "op " << Op.Name;
  if (Op.Arrives) {
    attribute("every", Op.Arrives->Every);
    attribute("first", Op.Arrives->First);
    if (Op.Arrives->Jitter)
      attribute("jitter", Op.Arrives->Jitter);
    attribute("deadline", Op.Arrives->Deadline);
  }
  flag("never", Op.Never);
  attribute("reply", Op.Reply);
  if (Op.Inputs.empty() && Op.Outputs.empty() && Op.Specs.empty())
    return endLine(Op.Loc);
  open(Op.Loc);
  variables("in", Op.Inputs, /*Numbered=*/true);
  variables("out", Op.Outputs, /*Numbered=*/false);
  specs(Op.Specs);
  close();
}

void CastPrinter::interface(const Interface &I) {
  OS << "\ninterface " << I.Name;
  open(I.Loc);
  variables("parameter", I.Parameters, /*Numbered=*/true);
  supers("inherits", I.Inherits);
  if (I.Drawn) {
    line() << "behavior ";
    quote(I.Drawn->File);
    OS << ' ';
    quote(I.Drawn->Template);
    endLine(I.Drawn->Loc);
  }
  specs(I.Specs);
  for (const Operation &Op : I.Operations)
    operation(Op);
  close();
}

/// A task starts at a method's head or after one of its release points. The
/// tables follow from the methods, so they are comments.
void CastPrinter::tables(const Class &C) {
  for (const auto &Entry : enumerate(C.Methods))
    line() << "// method " << Entry.index() << ": " << Entry.value().Name
           << '\n';
  size_t Task = 0;
  for (const Method &M : C.Methods) {
    line() << "// task " << Task++ << ": " << M.Name << '\n';
    forEachStmt(P, M.Body, [&](const Stmt &S) {
      if (S.Kind == StmtKind::Release || S.Kind == StmtKind::Await ||
          S.Kind == StmtKind::AwaitCall)
        line() << "// task " << Task++ << ": " << M.Name << " after "
               << S.Loc.Line << ':' << S.Loc.Column << '\n';
    });
  }
}

void CastPrinter::method(const Method &M) {
  line() << "method " << M.Name;
  if (M.Priority)
    attribute("priority", M.Priority);
  attribute("deadline", M.StartDeadline);
  attribute("with", M.Caller);
  flag("external", M.External);
  flag("implicit", M.Implicit);
  open(M.Loc);
  variables("in", M.Inputs, /*Numbered=*/true);
  variables("out", M.Outputs, /*Numbered=*/false);
  variables("var", M.Locals, /*Numbered=*/false);
  if (!M.Labels.empty())
    line() << "labels " << join(M.Labels, ", ") << '\n';
  specs(M.Specs);
  block(M.Body);
  close();
}

void CastPrinter::classDecl(const Class &C) {
  OS << "\nclass " << C.Name;
  open(C.Loc);
  if (P.Reached != Stage::Parsed)
    tables(C);
  variables("parameter", C.Parameters, /*Numbered=*/true);
  supers("inherits", C.Inherits);
  supers("implements", C.Implements);
  variables("var", C.Fields, /*Numbered=*/false);
  specs(C.Specs);
  invariants(C.Invariants);
  remarks("assumption", C.Assumptions);
  remarks("gap", C.Gaps);
  for (const Method &M : C.Methods)
    method(M);
  close();
}

void CastPrinter::function(const Function &F) {
  OS << "function ";
  quote(F.Name);
  type(F.Result);
  if (F.Body) {
    OS << " := ";
    expr(F.Body);
  }
  open(F.Loc);
  variables("in", F.Inputs, /*Numbered=*/true);
  close();
}

void CastPrinter::object(const Object &O) {
  OS << "object " << O.Name << " = " << O.ClassName;
  arguments(O.Arguments);
  if (!O.Scheduler.empty()) {
    flag("scheduler ", true);
    quote(O.Scheduler);
  }
  endLine(O.Loc);
}

void CastPrinter::program(StringRef SourceName) {
  static constexpr StringLiteral Stages[] = {"parsed", "checked", "core"};
  OS << "cast " << castVersion(P) << ' ' << Stages[size_t(P.Reached)]
     << "\nsource ";
  quote(SourceName);
  OS << (P.AssumeEnabled ? "\nassume-enabled\n" : "\n");
  if (!P.Unit.empty())
    OS << "unit " << P.Unit << '\n';
  for (const Constant &C : P.Constants) {
    OS << "const " << C.Name << " = " << C.Value;
    endLine(C.Loc);
  }
  for (const DataType &T : P.DataTypes) {
    OS << "datatype " << T.Name;
    endLine(T.Loc);
  }
  for (const Function &F : P.Functions)
    function(F);
  for (const Interface &I : P.Interfaces)
    interface(I);
  for (const Class &C : P.Classes)
    classDecl(C);
  for (const Object &O : P.Objects)
    object(O);
  invariants(P.SystemInvariants);
}

unsigned ast::castVersion(const Program &P) {
  bool IsNewer = !P.Unit.empty();
  for (const Interface &I : P.Interfaces)
    for (const Operation &Op : I.Operations)
      IsNewer |= Op.Arrives && Op.Arrives->Jitter > Op.Arrives->Every.High;
  for (const Class &C : P.Classes)
    for (const Method &M : C.Methods)
      forEachStmt(P, M.Body, [&](const Stmt &S) {
        IsNewer |=
            S.Callee.Delay || S.Callee.Back ||
            (P.Reached == Stage::Core && isCall(S) && !S.Callee.Deadline);
      });
  for (const Object &O : P.Objects)
    IsNewer |= any_of(O.Arguments, [&](ExprId Id) { return isOutside(P[Id]); });
  return IsNewer ? 2 : 1;
}

void ast::printCast(const Program &P, const Diagnostics &Files,
                    raw_ostream &OS) {
  CastPrinter(P, OS).program(Files.fileName(P.Source));
}
