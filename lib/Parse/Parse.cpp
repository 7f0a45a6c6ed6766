// Reads a Creol file: its annotations first, then the program that they follow.

#include "creol/Parse/Parse.h"

#include "Attach.h"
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

std::optional<Program> creol::parseCreol(FileId File,
                                         const ParseOptions &Options,
                                         Diagnostics &Diags) {
  StringRef Text = Diags.text(File);
  if (StringRef Message = otherFormat(Text); !Message.empty()) {
    Diags.error({File}, Message);
    return std::nullopt;
  }

  unsigned Before = Diags.errorCount();
  Program P;
  P.Source = File;
  SourceLoc Start{File, 1, 1};
  Attacher Annotations(findComments(Text, Start), Options, P, Diags);
  if (!Reader(Text, Start, &Annotations, P, Diags).parse())
    return std::nullopt;
  Annotations.reportUnattached();
  if (firstWord(Text).empty())
    Diags.warning({File}, "the file declares nothing");

  for (const std::string &Question : Options.Invariants) {
    FileId Flag = Diags.addFile("<--invariant>", Question);
    P.SystemInvariants.push_back(
        {Question, parseExpression(Diags.text(Flag), {Flag, 1, 1}, P, Diags)});
  }
  balanceChains(P);
  if (Diags.errorCount() != Before || !verifyProgram(P, Diags))
    return std::nullopt;
  return P;
}
