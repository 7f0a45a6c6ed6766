// Reads a user's policy, and holds it to ranking calls and choosing among them.

#include "Drawings/Drawing.h"

#include "AST/NamedFiles.h"
#include "creol/AST/Schedulers.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;
using llvm::StringRef;

static void checkRequests(const Model &Marked, Diagnostics &Diags) {
  const Template &T = Marked.Templates[0];
  for (StringRef Request : {"place", "pick"}) {
    bool Answered = false;
    for (const Edge &E : T.Edges) {
      auto [Channel, At] = channelOf(Marked, E);
      if (Channel != ("$" + Request).str())
        continue;
      Answered = true;
      if (E.Sync == Direction::Send || nameOf(Marked, At.at(0)) != "self")
        Diags.error(E.Loc, "a scheduler can use '" + Request + "' only as '" +
                               Request + "[self]?'");
    }
    if (!Answered)
      Diags.error(T.Loc,
                  "a scheduler needs an edge with '" + Request + "[self]?'");
  }
}

/// Of the model's variables a policy can name only the clocks `x`. A function
/// cannot test a clock, so it can take one only to set it.
static void checkWrites(const Model &Marked, bool System, Diagnostics &Diags) {
  for (ExprId Id = {0}; Id.Value != Marked.Exprs.size(); ++Id.Value) {
    const Expr &E = Marked[Id];
    if (E.Kind == ExprKind::Assign
            ? mentions(Marked, E.Operands[0], "$x")
            : E.Kind == ExprKind::Call && mentions(Marked, Id, "$x"))
      Diags.error(E.Loc, "a scheduler can read the clocks of calls, but not "
                         "set them or pass them to a function");
    if (System && E.Kind == ExprKind::Call &&
        (E.Text == "$placeAt" || E.Text == "$dispatch") &&
        Marked[E.Operands[0]].Kind != ExprKind::Name)
      Diags.error(E.Loc, "a scheduler can change only its own object's queue; "
                         "pass 'self'");
  }
}

std::optional<Template> lower::importPolicy(NetworkBuilder &B, const Actor &A,
                                            Imports &Into) {
  bool System = B.Sys.IsTogether;
  bool InSource = System && !B.Sys.P.Objects[A.Id.Value].Scheduler.empty();
  std::string Path = InSource
                         ? ast::besideSource(B.Sys.P, A.Is.Scheduler, B.Diags)
                         : A.Is.Scheduler;
  SourceLoc Loc = InSource ? A.Is.Loc : SourceLoc();
  if (!llvm::sys::fs::exists(Path)) {
    llvm::ArrayRef<llvm::StringLiteral> Names = ast::BuiltInSchedulers;
    B.Diags.error(Loc, "scheduler '" + A.Is.Scheduler + "' is not " +
                           llvm::join(Names.drop_back(), ", ") + " or " +
                           Names.back() + ", nor a file");
    return std::nullopt;
  }
  std::optional<Drawing> Policy = Drawing::open(B, Path, "", Loc);
  if (!Policy)
    return std::nullopt;
  Policy->supply("self", B("self"));
  Policy->supplyProgram();
  unsigned Errors = B.Diags.errorCount();
  if (!Policy->check("Drawings/PolicyVocabulary"))
    return std::nullopt;
  Model Marked = Policy->marked();
  checkRequests(Marked, B.Diags);
  checkWrites(Marked, System, B.Diags);
  if (Errors != B.Diags.errorCount())
    return std::nullopt;
  if (Policy->invariantsReadModel())
    Into.Gaps.push_back(
        {A.Is.Loc,
         "an invariant in " + A.Is.Scheduler +
             " reads the queue, so it could hold back a call or the end "
             "of one; let invariants name only the scheduler's own "
             "clocks and variables"});

  Symbols Unused;
  ExprId First = {uint32_t(B.Model.Exprs.size())};
  Template T = Policy->import(A, Into, Unused);
  // As its vocabulary has it, a policy knows of one object, by whatever name.
  for (ExprId Id = First; System && Id.Value != B.Model.Exprs.size();
       ++Id.Value)
    if (const Expr &E = B.Model[Id];
        E.Kind == ExprKind::Call &&
        (E.Text == "placeAt" || E.Text == "dispatch")) {
      ExprId Own = B.party(A).id();
      B.Model.Exprs[Id].Operands[0] = Own;
    }
  return T;
}
