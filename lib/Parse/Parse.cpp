// Reads a Creol file: its annotations first, then the program that they follow.

#include "creol/Parse/Parse.h"

#include "AST/NamedFiles.h"
#include "Attach.h"
#include "Grammar.h"
#include "Reader.h"
#include "creol/AST/Build.h"
#include "creol/AST/Cast.h"
#include "creol/AST/Verify.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::parse;
using namespace llvm;

/// What to say if the file starts as another format of the toolchain does.
static StringRef otherFormat(StringRef Text) {
  if (isCast(Text))
    return "this is a .cast file, not Creol; 'creol-opt' and 'cta-lower' read "
           "it";
  if (startsWith(Text.ltrim(), "<"))
    return "this is XML, not Creol; 'uppaal-to-cta' reads UPPAAL models";
  StringRef Word = firstWord(Text);
  if (Word == "cta")
    return "this is a .cta file, not Creol; 'cta-verify' and 'cta-to-uppaal' "
           "read it";
  static constexpr StringLiteral XtaWords[] = {"process",   "clock",  "chan",
                                               "typedef",   "urgent", "const",
                                               "broadcast", "int",    "bool"};
  if (is_contained(XtaWords, Word))
    return "this looks like UPPAAL's XTA, not Creol; 'uppaal-to-cta' reads it";
  return "";
}

/// Regroups long chains of `/\` and of `\/`, which the grammar nests to the
/// left, so that their length does not count as depth.
static void balanceChains(Program &P) {
  constexpr size_t LongChain = 16;
  BitVector InChain(P.Exprs.size());
  // A node comes after its operands, so this meets each chain at its root.
  for (uint32_t I = P.Exprs.size(); I--;) {
    ExprId Root{I};
    Operator Op = P[Root].Op;
    if (InChain[I] || (Op != Operator::And && Op != Operator::Or))
      continue;
    std::vector<ExprId> Terms;
    ExprId Left = Root;
    for (; P[Left].Op == Op; Left = P[Left].Operands[0]) {
      InChain.set(Left.Value);
      Terms.push_back(P[Left].Operands[1]);
    }
    if (Terms.size() < LongChain)
      continue;
    Terms.push_back(Left);
    std::reverse(Terms.begin(), Terms.end());
    ExprId Balanced = makeBalanced(P, Op, Terms);
    P.Exprs[Root] = P[Balanced];
  }
}

static SourceMap mapSource(StringRef Text, SourceLoc Start,
                           const Attacher &Annotations) {
  using Kind = Grammar::token;
  SourceMap Map;
  Lexer Tokens(Text, Start);
  Anchor After = 0;
  for (Token T = Tokens.next(); T.Kind != Kind::YYEOF; T = Tokens.next()) {
    SourceMap::Piece Whole = {{T.Where.Begin, advanced(T.Where.Begin, T.Text)},
                              T.Text};
    if (T.Kind == Kind::COMMENT || startsWith(T.Text, "/*"))
      Map.Comments.push_back({Whole, Annotations.fitting(After)});
    if (T.Kind != Kind::COMMENT)
      Map.Tokens.push_back({Whole, roleOf(T)});
    After = Tokens.anchor();
  }
  Map.Annotations = Annotations.Written;
  for (Span Call : Annotations.Calls)
    Map.Calls.push_back({Call.Begin, Map.Tokens[Call.Last - 1].Range.End});
  return Map;
}

/// Marks, by anchor, the tokens of each member or head that has an error.
static BitVector findLostTokens(const Reader &R,
                                ArrayRef<SourceMap::Token> Tokens) {
  BitVector IsLost(Tokens.size() + 2);
  for (auto [First, Resumed] : R.Skipped) {
    First = std::min<size_t>(First, Tokens.size());
    while (First && Tokens[First - 1].Is < SourceMap::Token::Member)
      --First;
    IsLost.set(First, R.GaveUp ? IsLost.size()
                               : std::min<size_t>(Resumed, IsLost.size()));
  }
  return IsLost;
}

/// Notes the names that are lost, and takes the broken bodies out of the tree.
static void noteDamage(const BitVector &IsLost, PartialParse &Result) {
  ArrayRef<SourceMap::Token> Tokens = Result.Map.Tokens;
  auto InName = [](char C) { return isAlnum(C) || C == '_' || C == '\''; };
  // A comment that is not closed is one token, with many names.
  for (size_t I = 0; I != Tokens.size(); ++I)
    for (StringRef Rest = IsLost[I + 1] ? Tokens[I].Text : ""; !Rest.empty();) {
      StringRef Name = Rest.take_while(InName);
      if (!Name.empty())
        Result.Lost.Names.insert(Name);
      Rest = Rest.substr(Name.size() + 1);
    }
  for (Class &C : Result.Tree.Classes)
    for (Method &M : C.Methods)
      if (IsLost[partition_point(Tokens,
                                 [&](const SourceMap::Token &T) {
                                   return !precedes(M.Loc, T.Range.Begin);
                                 }) -
                 Tokens.begin()])
        M.Body.clear();
}

/// Unless KeepAll, this stops at errors, and makes no map.
static PartialParse read(FileId File, const ParseOptions &Options, bool KeepAll,
                         Diagnostics &Diags) {
  PartialParse Result;
  Program &P = Result.Tree;
  P.Source = File;
  StringRef Text = Diags.text(File);
  if (StringRef Message = otherFormat(Text); !Message.empty()) {
    Diags.error({File}, Message);
    return Result;
  }

  unsigned Before = Diags.errorCount();
  SourceLoc Start{File, 1, 1};
  Attacher Annotations(findComments(Text, Start), Options, P, Diags);
  Reader R(Text, Start, &Annotations, P, Diags);
  if (!R.parse() && !KeepAll)
    return Result;
  BitVector IsLost;
  if (KeepAll) {
    Result.Map = mapSource(Text, Start, Annotations);
    Result.Lost = std::move(R.Lost);
    IsLost = findLostTokens(R, Result.Map.Tokens);
    noteDamage(IsLost, Result);
  }
  Annotations.reportUnattached(
      [&](Anchor End) { return KeepAll && IsLost[End]; });
  if (firstWord(Text).empty())
    Diags.warning({File}, "the file declares nothing");

  for (const std::string &Question : Options.Invariants) {
    FileId Flag = Diags.addFile("<--invariant>", Question);
    ExprId Condition =
        parseExpression(Diags.text(Flag), {Flag, 1, 1}, P, Diags);
    if (Condition)
      P.SystemInvariants.push_back({Question, Condition});
  }
  balanceChains(P);
  Result.IsCheckable = !R.GaveUp && (KeepAll || Diags.errorCount() == Before) &&
                       verifyProgram(P, Diags);
  return Result;
}

std::optional<Program> creol::parseCreol(FileId File,
                                         const ParseOptions &Options,
                                         Diagnostics &Diags) {
  PartialParse Result = read(File, Options, /*KeepAll=*/false, Diags);
  if (!Result.IsCheckable || !admitNamedFiles(Result.Tree, Diags))
    return std::nullopt;
  return std::move(Result.Tree);
}

PartialParse creol::parsePartly(FileId File, const ParseOptions &Options,
                                Diagnostics &Diags) {
  return read(File, Options, /*KeepAll=*/true, Diags);
}

std::string creol::unitOf(FileId File, const Diagnostics &Files) {
  StringRef Text = Files.text(File);
  return Text.contains("@unit")
             ? findUnit(findComments(Text, {File, 1, 1}), Files)
             : "";
}
