// Prints types, declarations and statements.

#include "Printer.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

void cta::printComment(StringRef Comment, raw_ostream &OS, unsigned Indent) {
  for (StringRef Rest = Comment.rtrim(), Line; !Rest.empty();) {
    std::tie(Line, Rest) = Rest.split('\n');
    Line = Line.rtrim();
    OS.indent(Indent) << (Line.empty() ? "//" : "// ") << Line << '\n';
  }
}

raw_ostream &Printer::newLine() {
  // Beyond this, indentation would make the size of the text quadratic.
  constexpr unsigned Deepest = 80;
  return (OS << '\n').indent(std::min(Indent, Deepest));
}

void Printer::put(TypeId Id) {
  const Type &T = M[M.innermost(Id)];
  OS << (T.Const ? "const " : "") << (T.Meta ? "meta " : "")
     << (T.Urgent ? "urgent " : "") << (T.Broadcast ? "broadcast " : "")
     << (T.Hybrid ? "hybrid " : "");
  switch (T.Kind) {
  case TypeKind::Void:
    return print("void");
  case TypeKind::Bool:
    return print("bool");
  case TypeKind::Clock:
    return print("clock");
  case TypeKind::Channel:
    return print("chan");
  case TypeKind::Double:
    return print("double");
  case TypeKind::String:
    return print("string");
  case TypeKind::Named:
    return print(T.Name);
  case TypeKind::Int:
    return T.Low ? print("int[", T.Low, ", ", T.High, ']') : print("int");
  case TypeKind::Scalar:
    return print("scalar[", T.Size, ']');
  case TypeKind::Struct:
    OS << "struct { ";
    for (size_t I = 0, Size = T.Fields.size(); I != Size; ++I) {
      const Variable &Field = T.Fields[I];
      variable(Field, /*Typedef=*/false,
               I && sharesType(T.Fields[I - 1], Field),
               I + 1 != Size && sharesType(Field, T.Fields[I + 1]));
      OS << ' ';
    }
    return print('}');
  case TypeKind::Array:
    llvm_unreachable("an innermost type is no array");
  }
}

void Printer::declarator(const Variable &V) {
  print(V.ByReference ? "&" : "", V.Name);
  for (const Type *T = &M[V.Ty]; T->Kind == TypeKind::Array; T = &M[T->Element])
    if (T->Size)
      print('[', T->Size, ']');
    else if (M[T->Domain].Kind == TypeKind::Named)
      print('[', M[T->Domain].Name, ']');
    else
      print('[', T->Domain, ']');
  if (V.Initial)
    print(" = ", V.Initial);
}

/// Whether two neighbours must stay in one declaration: a scalar set that is
/// written twice is two sets, and a struct may hold one.
bool Printer::sharesType(const Variable &A, const Variable &B) const {
  TypeId Base = M.innermost(A.Ty);
  return Base == M.innermost(B.Ty) &&
         (M[Base].Kind == TypeKind::Struct || M[Base].Kind == TypeKind::Scalar);
}

/// Prints V's part of a declaration, which it may share with the variable
/// before it (Continues) and the one after it (Continued).
void Printer::variable(const Variable &V, bool Typedef, bool Continues,
                       bool Continued) {
  if (!Continues)
    print(Typedef ? "typedef " : "", V.Ty, ' ');
  declarator(V);
  OS << (Continued ? ',' : ';');
}

void Printer::parameters(ArrayRef<Variable> List) {
  interleaveComma(List, OS, [&](const Variable &V) {
    print(V.Ty, ' ');
    declarator(V);
  });
}

void Printer::block(ArrayRef<StmtId> Body) {
  auto Joined = [&](size_t I) {
    return I && I != Body.size() && M[Body[I - 1]].Kind == M[Body[I]].Kind &&
           sharesType(M[Body[I - 1]].Var, M[Body[I]].Var);
  };
  OS << '{';
  Indent += 2;
  for (size_t I = 0; I != Body.size(); ++I) {
    const Stmt &S = M[Body[I]];
    newLine();
    if (S.Kind == StmtKind::Declare || S.Kind == StmtKind::Typedef)
      variable(S.Var, S.Kind == StmtKind::Typedef, Joined(I), Joined(I + 1));
    else
      statement(S);
  }
  Indent -= 2;
  (Body.empty() ? OS : newLine()) << '}';
}

/// Prints what a loop or a branch controls. Returns whether it ends in `}`.
bool Printer::body(StmtId Id, bool NeedsBraces) {
  const Stmt &S = M[Id];
  if (S.Kind == StmtKind::Block || NeedsBraces) {
    OS << ' ';
    block(S.Kind == StmtKind::Block ? ArrayRef<StmtId>(S.Body)
                                    : ArrayRef<StmtId>(Id));
    return true;
  }
  Indent += 2;
  newLine();
  statement(S);
  Indent -= 2;
  return false;
}

void Printer::ifStatement(const Stmt &S) {
  print("if (", S.Value, ')');
  bool HasElse = S.Body.size() > 1;
  // Braces keep an `if` within the branch from taking our `else`.
  bool Braced = body(S.Body[0], HasElse && !M[S.Body[0]].Body.empty());
  if (!HasElse)
    return;
  (Braced ? OS << ' ' : newLine()) << "else";
  if (M[S.Body[1]].Kind == StmtKind::If) {
    OS << ' ';
    ifStatement(M[S.Body[1]]);
  } else {
    body(S.Body[1]);
  }
}

void Printer::statement(const Stmt &S) {
  switch (S.Kind) {
  case StmtKind::Block:
    return block(S.Body);
  case StmtKind::Declare:
  case StmtKind::Typedef:
    llvm_unreachable("a declaration stands directly in a block");
  case StmtKind::Eval:
    return print(S.Value, ';');
  case StmtKind::Return:
    return S.Value ? print("return ", S.Value, ';') : print("return;");
  case StmtKind::Assert:
    return print("assert(", S.Value, ");");
  case StmtKind::If:
    return ifStatement(S);
  case StmtKind::DoWhile:
    print("do");
    (body(S.Body[0]) ? OS << ' ' : newLine()) << "while (";
    return print(S.Value, ");");
  case StmtKind::While:
    print("while (", S.Value, ')');
    break;
  case StmtKind::For:
    print("for (", toString(M, S.Start), "; ", S.Value, "; ",
          toString(M, S.Step), ')');
    break;
  case StmtKind::ForEach:
    print("for (", S.Var.Name, " : ", S.Var.Ty, ')');
    break;
  }
  body(S.Body[0]);
}

void Printer::declarations(ArrayRef<Decl> Decls) {
  auto Joined = [&](size_t I) {
    return I && I != Decls.size() && Decls[I].Kind != DeclKind::Function &&
           Decls[I - 1].Kind == Decls[I].Kind && Decls[I].Comment.empty() &&
           sharesType(Decls[I - 1].Var, Decls[I].Var);
  };
  const Decl *Previous = nullptr;
  for (size_t I = 0; I != Decls.size(); ++I) {
    const Decl &D = Decls[I];
    if (D.Builtin)
      continue;
    if (Previous && (!D.Comment.empty() || D.Kind == DeclKind::Function ||
                     Previous->Kind == DeclKind::Function))
      OS << '\n';
    printComment(D.Comment, OS, Indent);
    OS.indent(Indent + (Joined(I) ? 2 : 0));
    if (D.Kind == DeclKind::Function) {
      print(D.Var.Ty, ' ', D.Var.Name, '(');
      parameters(D.Parameters);
      print(')');
      body(D.Body, /*NeedsBraces=*/true);
    } else {
      variable(D.Var, D.Kind == DeclKind::Typedef, Joined(I), Joined(I + 1));
    }
    OS << '\n';
    Previous = &D;
  }
}

void cta::printDeclarations(const Model &M, ArrayRef<Decl> Decls,
                            raw_ostream &OS) {
  Printer(M, OS).declarations(Decls);
}

std::string cta::parametersToString(const Model &M,
                                    ArrayRef<Variable> Parameters) {
  std::string Text;
  raw_string_ostream OS(Text);
  Printer(M, OS).parameters(Parameters);
  return Text;
}
