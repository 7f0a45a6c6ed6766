// Finds what the answers take for granted, and what the system leaves out.

#include "Core/Caveats.h"

#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::core;
using llvm::StringRef;
using llvm::Twine;

namespace {

class CaveatFinder {
public:
  CaveatFinder(const System &Sys, const Drawings &Drawn, Agenda &Out,
               Diagnostics &Diags)
      : Sys(Sys), Drawn(Drawn), Out(Out), Diags(Diags) {}
  void run();

private:
  void assume(SourceLoc Loc, const Twine &Text) {
    if (Assumed.insert(Text.str()).second)
      Out.Assumptions.push_back({Loc, Text.str()});
  }
  void noteClass(const Object &O);
  void noteReply(ObjectId From, SiteId Id);
  void noteReceiver(const Statement &Send);
  void noteCode(ObjectId Id);

  const System &Sys;
  const Drawings &Drawn;
  Agenda &Out;
  Diagnostics &Diags;
  llvm::StringSet<> Assumed;
  /// The first object that implements each operation.
  llvm::StringMap<const Object *> Providers;
};

} // namespace

/// What abstraction assumed of the parameters that an object calls. In a system
/// it is known which objects they are.
static llvm::StringSet<> settledAssumptions(const Object &O) {
  std::set<unsigned> Used;
  std::set<ObjectId> Called;
  for (auto [Sends, Way] : llvm::zip(O.Code->Sites, O.Routes)) {
    if (Sends.Through)
      Used.insert(*Sends.Through);
    if (Way.Over)
      Called.insert(Way.Callee);
  }
  llvm::StringSet<> Settled;
  for (unsigned I = 0; I != O.References.size(); ++I)
    if (Used.count(I) || Called.count(O.References[I].Is))
      Settled.insert("calls through '" + O.References[I].Source->Name +
                     "' go to another object");
  return Settled;
}

void CaveatFinder::noteClass(const Object &O) {
  const ast::Class &C = *O.Code->Source;
  llvm::StringSet<> Settled;
  if (Sys.IsTogether)
    Settled = settledAssumptions(O);
  for (const Note &Taken : C.Assumptions)
    if (!Settled.count(Taken.Text) &&
        Assumed.insert(Taken.Text + " " + std::to_string(Taken.Loc.Line))
            .second)
      Out.Assumptions.push_back(Taken);
  // In a system each argument is a constant, which is checked.
  for (const ast::Variable &V : C.Parameters)
    if (V.Values && !Sys.IsTogether)
      assume(V.Loc, "the argument for '" + StringRef(V.Name).split('@').first +
                        "' fits its range " + Twine(V.Values->Low) + ".." +
                        Twine(V.Values->High));
  llvm::append_range(Out.Gaps, C.Gaps);
}

void CaveatFinder::noteReply(ObjectId From, SiteId Id) {
  const Site &Sends = Sys[From].Code->Sites[Id];
  const Route &Way = Sys[From].Routes[Id];
  const ast::Call &C = *Sends.Source;
  SourceLoc Loc = Sys[From].Code->statement(Id).Source->Loc;
  switch (Way.To) {
  case Route::Kind::Self:
    return;
  case Route::Kind::Peer:
    break;
  case Route::Kind::Outside:
    if (Drawn.Objects[From].Answered.count(Id) ||
        !Sys[MethodRef{From, Sends.In}].readsReply(Sends.At))
      return;
    assume(Loc,
           C.Object + "." + C.Method + " replies within " +
               Twine(Way.Promised.Low) + ".." +
               (Way.Promised.isBounded() ? std::to_string(Way.Promised.High)
                                         : "inf"));
    break;
  }
  if (Way.Promised.Low > Way.Promised.High)
    Diags.error(Loc, "the @reply annotations that '" + C.Interface +
                         "' inherits for '" + C.Method + "' allow no time");
}

/// A reference that is not a class parameter could be any object.
void CaveatFinder::noteReceiver(const Statement &Send) {
  const ast::Call &C = Send.Source->Callee;
  if (const Object *Other = Providers.lookup(C.Method))
    Out.Gaps.push_back(
        {Send.Source->Loc, "the call of '" + C.Method + "' on " + C.Object +
                               " may go to object " + Other->Name +
                               "; pass the receiver as a class parameter"});
  else
    assume(Send.Source->Loc, "calls on " + C.Object + " leave the system");
}

void CaveatFinder::noteCode(ObjectId Id) {
  for (const Routine &R : Sys[Id].Code->Routines)
    for (const Statement &S : R.Statements) {
      if (Sys.P.AssumeEnabled && S.waitsOnUnknown())
        assume(S.Source->Loc, "an await on abstracted data is enabled at once");
      if (!S.Site)
        continue;
      noteReply(Id, S.Site);
      if (Sys.IsTogether && S.Source->Callee.To == ast::Receiver::Other)
        noteReceiver(S);
    }
}

void CaveatFinder::run() {
  for (ObjectId Id : Sys.Objects.ids()) {
    noteClass(Sys[Id]);
    for (const Note &Taken : Drawn.Objects[Id].Assumptions)
      assume(Taken.Loc, Taken.Text);
    for (const ast::Interface *I :
         Sys.Index.interfacesOf(*Sys[Id].Code->Source))
      for (const ast::Operation &Op : I->Operations)
        Providers.try_emplace(Op.Name, &Sys[Id]);
  }
  for (const Drawings::Around &Outside : Drawn.Objects)
    for (const Operation &Op : Outside.Unpatterned)
      Out.Gaps.push_back(
          {Op.Source->Loc,
           "'" + Op.Source->Name + "' of interface " + Op.In->Name +
               " has no arrival pattern; add /*@every P @d D*/ after it, or "
               "/*@never*/"});
  for (const Note &Taken : Drawn.Assumptions)
    assume(Taken.Loc, Taken.Text);
  llvm::append_range(Out.Gaps, Drawn.Gaps);
  for (ObjectId Id : Sys.Objects.ids())
    noteCode(Id);
}

void core::addCaveats(const System &Sys, const Drawings &Drawn, Agenda &Into,
                      Diagnostics &Diags) {
  CaveatFinder(Sys, Drawn, Into, Diags).run();
}
