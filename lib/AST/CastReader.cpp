// Builds a tree from the lines of a `.cast` file, and checks it.

#include "CastReader.h"

#include "NamedFiles.h"
#include "creol/AST/Build.h"
#include "creol/AST/Cast.h"
#include "creol/AST/Lookup.h"
#include "creol/AST/Units.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace creol;
using namespace creol::ast;
using namespace llvm;

void CastReader::error(const Twine &Message) {
  if (!std::exchange(Failed, true))
    Diags.error(Here, Message);
}

void CastReader::advance(StringRef Token) {
  Here = Next;
  Next.Column += Token.size();
  if (Token == "\n")
    Next = {Here.File, Here.Line + 1, 1};
}

int64_t CastReader::number(StringRef Digits) {
  int64_t Value = 0;
  if (Digits.getAsInteger(10, Value))
    error("the number is too large");
  return Value;
}

SourceLoc CastReader::position(StringRef LineAndColumn) {
  auto [Line, Column] = LineAndColumn.split(':');
  SourceLoc Loc{P.Source};
  if (Line.getAsInteger(10, Loc.Line) || Column.getAsInteger(10, Loc.Column))
    error("the position is too large");
  return Loc;
}

std::string CastReader::unquote(StringRef Quoted) {
  std::string Text;
  for (size_t I = 1; I + 1 < Quoted.size(); ++I) {
    char C = Quoted[I];
    if (C == '\\' && isHexDigit(C = Quoted[++I]))
      C = hexFromNibbles(C, Quoted[++I]);
    Text += C;
  }
  return Text;
}

void CastReader::setHeader(int64_t Version, StringRef StageName) {
  this->Version = Version;
  if (Version != 1 && Version != 2)
    error("this is version " + Twine(Version) +
          " of .cast; only versions 1 and 2 can be read");
  if (StageName == "core")
    P.Reached = Stage::Core;
  else if (StageName == "checked")
    P.Reached = Stage::Checked;
  else if (StageName != "parsed")
    error("the stage must be 'parsed', 'checked' or 'core'");
}

void CastReader::setUnit(StringRef Unit) {
  if (!isUnit(Unit) || !P.Unit.empty())
    error("the unit is given once, and is ns, us, ms or s");
  P.Unit = Unit.str();
}

ExprId CastReader::name(StringRef Text, SourceLoc Loc) {
  if (P.Reached == Stage::Core)
    return makeExpr(P, ExprKind::Name, Text, Loc);
  auto [Name, Qualifier] = Text.split('@');
  return makeExpr(P, ExprKind::Name, Name, Loc, {}, Qualifier);
}

ExprId CastReader::form(StringRef Word, StringRef Text, StringRef Qualifier,
                        std::vector<ExprId> Operands, SourceLoc Loc) {
  struct Form {
    ExprKind Kind;
    bool Fits;
  };
  Form Found = StringSwitch<Form>(Word)
                   .Case("unknown", {ExprKind::Unknown, Operands.empty()})
                   .Case("data", {ExprKind::Data, Operands.empty()})
                   .Case("apply", {ExprKind::Apply, true})
                   .Case("cast", {ExprKind::Cast, Operands.size() == 1})
                   .Case("new", {ExprKind::New, true})
                   .Case("binder", {ExprKind::Binder, Operands.size() == 2})
                   .Default({ExprKind::Unknown, false});
  if (!Found.Fits || Text.empty() ||
      Qualifier.empty() == (Found.Kind == ExprKind::Binder))
    error("malformed expression '" + Word + "'");
  return makeExpr(P, Found.Kind, Text, Loc, std::move(Operands), Qualifier);
}

Type CastReader::type(StringRef Quoted) {
  if (Quoted.find_first_of("[`") == StringRef::npos)
    error("only a compound type is written in quotes");
  return typeNamed(Quoted);
}

template <typename T>
std::optional<T> CastReader::take(Trailer &End, StringRef Name) {
  Attribute *Found = findNamed(End.Attributes, Name);
  if (!Found || !std::holds_alternative<T>(Found->Value))
    return std::nullopt;
  Found->Name.clear();
  return std::get<T>(Found->Value);
}

bool CastReader::takeFlag(Trailer &End, StringRef Name) {
  return take<std::monostate>(End, Name).has_value();
}

std::string CastReader::takeName(Trailer &End, StringRef Name) {
  return take<std::string>(End, Name).value_or("");
}

SourceLoc CastReader::done(const Trailer &End) {
  for (const Attribute &Left : End.Attributes)
    if (!Left.Name.empty())
      error("attribute '" + Left.Name +
            "' is repeated, malformed or out of place");
  return End.Loc;
}

/// Gives Loc to each expression under Root that was printed without a place.
void CastReader::place(ExprId Root, SourceLoc Loc) {
  SmallVector<ExprId> Pending = {Root};
  while (!Pending.empty())
    if (ExprId Id = Pending.pop_back_val()) {
      Expr &E = P.Exprs[Id];
      if (!E.Loc.File)
        E.Loc = Loc;
      Pending.append(E.Operands.begin(), E.Operands.end());
    }
}

Stmt CastReader::finish(Stmt S, Trailer End) {
  S.Time = take<Range>(End, "time");
  if (P.Reached == Stage::Core && !S.Time)
    S.Time = Range();
  S.Implicit = takeFlag(End, "implicit");
  if (isCall(S)) {
    S.Callee.Deadline = take<int64_t>(End, "deadline");
    S.Callee.Delay = take<Range>(End, "delay");
    S.Callee.Back = take<Range>(End, "back");
    S.Callee.Interface = takeName(End, "interface");
    S.Callee.Above = takeName(End, "above");
    S.Callee.Below = takeName(End, "below");
  }
  if (S.Kind == StmtKind::While || S.Kind == StmtKind::DoWhile)
    S.Bound = take<int64_t>(End, "bound");
  S.Loc = done(End);
  for (ExprId Id : readsOf(S))
    place(Id, S.Loc);
  for (ExprId Id : S.Targets)
    place(Id, S.Loc);
  return S;
}

Variable CastReader::finish(Variable V, Trailer End) {
  V.Values = take<Range>(End, "range");
  V.Abstract = takeFlag(End, "abstract");
  int64_t Position = take<int64_t>(End, "position").value_or(0);
  if (Position < 0 || !fitsInt32(Position))
    error("the position is out of range");
  V.Position = Position;
  V.Loc = done(End);
  place(V.Initial, V.Loc);
  return V;
}

Super CastReader::finish(Super Use, Trailer End) {
  Use.Contract = takeFlag(End, "contract");
  Use.Loc = done(End);
  return Use;
}

Operation CastReader::finish(Operation Op, Trailer End) {
  if (std::optional<Range> Every = take<Range>(End, "every")) {
    std::optional<Range> First = take<Range>(End, "first");
    std::optional<int64_t> Deadline = take<int64_t>(End, "deadline");
    int64_t Jitter = take<int64_t>(End, "jitter").value_or(0);
    if (First && Deadline)
      Op.Arrives = Arrival{*Every, *First, Jitter, *Deadline};
    else
      error("'every' needs 'first' and 'deadline'");
  }
  Op.Never = takeFlag(End, "never");
  Op.Reply = take<Range>(End, "reply");
  Op.Loc = done(End);
  return Op;
}

Method CastReader::finish(Method M, Trailer End) {
  M.Priority = take<int64_t>(End, "priority").value_or(0);
  M.StartDeadline = take<int64_t>(End, "deadline");
  M.Caller = takeName(End, "with");
  M.External = takeFlag(End, "external");
  M.Implicit = takeFlag(End, "implicit");
  M.Loc = done(End);
  return M;
}

Object CastReader::finish(Object O, Trailer End) {
  if (auto Scheduler = take<Attribute::Quoted>(End, "scheduler"))
    O.Scheduler = Scheduler->Text;
  O.Loc = done(End);
  return O;
}

void CastReader::addParameter(std::vector<Variable> &List, Variable V) {
  if (V.Initial)
    error("a parameter has no initial value");
  if (P.Reached != Stage::Core)
    V.Position = List.size();
  List.push_back(std::move(V));
}

bool ast::isCast(StringRef Text) {
  for (Text = Text.ltrim(); startsWith(Text, "//");)
    Text = Text.split('\n').second.ltrim();
  return Text.consume_front("cast") && !Text.empty() && isSpace(Text.front());
}

/// What to say about a text that is not `.cast`.
static StringRef adviceOnFormat(StringRef Text) {
  Text = Text.ltrim();
  if (Text.empty())
    return "the input is empty; expected a .cast file, as 'creol-opt "
           "--abstract' writes it";
  if (startsWith(Text, "<"))
    return "this is XML, not .cast; 'uppaal-to-cta' reads UPPAAL models";
  if (startsWith(Text, "cta "))
    return "this is a .cta file, not .cast; 'cta-verify' and 'cta-to-uppaal' "
           "read it";
  return "this is not a .cast file, which starts with 'cast 1'; 'creol-opt "
         "--abstract' makes one from Creol";
}

std::optional<Program> ast::readCast(FileId File, Diagnostics &Diags) {
  if (!isCast(Diags.text(File))) {
    Diags.error({File, 1, 1}, adviceOnFormat(Diags.text(File)));
    return std::nullopt;
  }
  unsigned Before = Diags.errorCount();
  CastReader Reader(File, Diags);
  parseCastText(Diags.text(File), Reader);
  if (Diags.errorCount() != Before || !admitNamedFiles(Reader.P, Diags))
    return std::nullopt;
  if (Reader.P.Reached != Stage::Parsed)
    markInterfaceTypes(Reader.P);
  if (verifyProgram(Reader.P, Diags)) {
    if (castVersion(Reader.P) <= Reader.Version)
      return std::move(Reader.P);
    Diags.error({File, 1, 1}, "this uses forms that need 'cast 2'");
  }
  Diags.note({File}, "this .cast file is not valid");
  return std::nullopt;
}
