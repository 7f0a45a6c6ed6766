// Finds who calls an object from outside. The interfaces that its class
// implements act side by side; each acts in step with those that it inherits.

#include "Core/System.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::core;

namespace {

class SourceFinder {
public:
  SourceFinder(Object &O, const ast::Declarations &Index)
      : O(O), Index(Index), Callers(O.Code->Routines.size()) {}
  void run();

private:
  void opaque(SourceLoc Loc, const llvm::Twine &Why) {
    if (!O.Opaque)
      O.Opaque = {Loc, Why.str()};
  }
  bool findDrawings(const ast::Interface &Root);
  void addFamily(const ast::Interface &Root);

  Object &O;
  const ast::Declarations &Index;
  /// How many interfaces call each routine.
  Table<RoutineId, unsigned> Callers;
};

} // namespace

bool SourceFinder::findDrawings(const ast::Interface &Root) {
  bool Found = false;
  for (const ast::Interface *I : Index.lineage(Root))
    if (I->Drawn) {
      opaque(I->Drawn->Loc, "interface " + I->Name + " is drawn");
      Found = true;
    }
  return Found;
}

/// An interface and, once each, those that it inherits, the nearest first.
static llvm::SetVector<const ast::Interface *>
familyOf(const ast::Interface &Root, const ast::Declarations &Index) {
  llvm::SetVector<const ast::Interface *> Members;
  Members.insert(&Root);
  for (size_t Next = 0; Next != Members.size(); ++Next)
    for (const ast::Super &Parent : Members[Next]->Inherits)
      if (const ast::Interface *I = Index.interface(Parent.Name))
        Members.insert(I);
  return Members;
}

void SourceFinder::addFamily(const ast::Interface &Root) {
  bool IsDrawn = findDrawings(Root);
  std::vector<Operation> Silent;
  llvm::StringSet<> Covered;
  for (const ast::Interface *I : familyOf(Root, Index))
    for (const ast::Operation &Op : I->Operations) {
      Operation Terms = {I, &Op, O.Code->RoutinesByName.lookup(Op.Name), &Root};
      std::vector<const ast::Interface *> Via;
      for (const ast::Interface *Held : O.HeldAs)
        if (Index.isContract(Root, *Held, Op.Name))
          Via.push_back(Held);
      if (!Via.empty()) {
        O.Contracts.push_back({Terms, std::move(Via), IsDrawn});
      } else if (!Terms.Runs || (!Op.Arrives && !Op.Never)) {
        Silent.push_back(Terms);
      } else if (!Covered.insert(Op.Name).second) {
        opaque(Op.Loc, "'" + Op.Name + "' inherits several patterns");
      } else if (Op.Arrives) {
        O.Sources.push_back({Source::Kind::Interface,
                             O.intern({Terms.Runs, Op.Arrives->Deadline}),
                             Arrivals::of(*Op.Arrives), Op.Loc,
                             Callers[Terms.Runs]++});
      }
    }
  for (const Operation &Op : Silent)
    if (Covered.insert(Op.Source->Name).second)
      O.Unpatterned.push_back(Op);
}

void SourceFinder::run() {
  for (RoutineId Starts : {O.Code->Init, O.Code->Run})
    if (Starts) {
      const ast::Method &M = *O.Code->Routines[Starts].Source;
      O.Sources.push_back(
          {Source::Kind::StartUp,
           O.intern({Starts, M.StartDeadline.value_or(Unbounded)}),
           Arrivals::atStart(), M.Loc});
    }
  llvm::StringSet<> Seen;
  for (const ast::Super &Implemented : O.Code->Source->Implements)
    if (const ast::Interface *I = Index.interface(Implemented.Name);
        I && Seen.insert(I->Name).second)
      addFamily(*I);
  for (const Reference &Held : O.References)
    if (Held.As)
      findDrawings(*Held.As);
}

void Object::findSources(const ast::Declarations &Index) {
  Sources.clear();
  Contracts.clear();
  Unpatterned.clear();
  Opaque.reset();
  SourceFinder(*this, Index).run();
}
