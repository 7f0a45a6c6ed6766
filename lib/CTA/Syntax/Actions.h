// Builds a Model from what the grammar recognises, and bounds its depth.

#ifndef CREOL_LIB_CTA_SYNTAX_ACTIONS_H
#define CREOL_LIB_CTA_SYNTAX_ACTIONS_H

#include "creol/CTA/Fragment.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringMap.h"

#include <map>
#include <variant>

namespace creol::cta {

struct Qualifiers {
  bool Const = false, Meta = false, Urgent = false, Broadcast = false;
};

/// `[Size]` or `[Domain]`.
struct Dimension {
  SourceLoc Loc;
  ExprId Size;
  TypeId Domain;
};

/// What follows the type in a declaration.
struct Declarator {
  std::string Name;
  SourceLoc Loc;
  std::vector<Dimension> Dimensions;
  ExprId Initial;
};

struct Attribute {
  std::string Name;
  SourceLoc Loc;
  std::variant<std::monostate, int64_t, std::string, Point, std::vector<Point>>
      Value;
};

class ParseActions {
public:
  ParseActions(Model &M, Diagnostics &Diags, llvm::StringRef Context);

  Model &M;
  /// What a label or a formula parsed to.
  Label Result;
  Query Formula;
  /// The first error makes Formula Invalid, and is not reported.
  bool InFormula = false;
  /// Declarations after the last template are global too.
  bool AllGlobal = false;

  void error(SourceLoc Loc, const llvm::Twine &Message,
             llvm::StringRef Fix = "");
  void warning(SourceLoc Loc, const llvm::Twine &Message) {
    Diags.warning(Loc, Message);
  }
  /// An error after which nothing more is read or reported.
  void fatal(SourceLoc Loc, const llvm::Twine &Message);
  void tooDeep(SourceLoc Loc);
  /// Refuses the syntax of UPPAAL 3, for which one now writes Modern.
  void oldSyntax(SourceLoc Loc, llvm::StringRef Modern);
  bool stopped() const { return Stopped; }
  /// Declares the builtins that were used. Returns false after errors.
  bool finish();

  /// Records the comment above the token at Loc.
  void addComment(SourceLoc Loc, llvm::StringRef Text);

  // Expressions.
  ExprId node(SourceLoc Loc, ExprKind Kind, std::vector<ExprId> Operands,
              std::string Text = "");
  ExprId literal(SourceLoc Loc, ExprKind Kind, int64_t Value);
  ExprId name(SourceLoc Loc, std::string Name);
  ExprId unary(SourceLoc Loc, Operator Op, ExprId Operand);
  ExprId binary(SourceLoc Loc, Operator Op, ExprId Left, ExprId Right);
  ExprId assignment(SourceLoc Loc, Operator Op, ExprId Target, ExprId Value);
  ExprId asWord(ExprId E);
  ExprId comma(std::vector<ExprId> List);
  ExprId memberCall(SourceLoc Loc, ExprId Process, std::string Name,
                    std::vector<ExprId> Arguments);
  ExprId quantified(SourceLoc Loc, ExprKind Kind, Variable Bound, ExprId Body);

  // Types.
  TypeId type(SourceLoc Loc, TypeKind Kind, unsigned DepthBelow = 0);
  TypeId namedType(SourceLoc Loc, std::string Name);
  TypeId rangeType(SourceLoc Loc, ExprId Low, ExprId High);
  TypeId scalarType(SourceLoc Loc, ExprId Size);
  TypeId structType(SourceLoc Loc, std::vector<Variable> Fields);
  TypeId qualify(TypeId Id, Qualifiers With);

  // Declarations and statements.
  Variable variable(TypeId Base, Declarator D);
  std::vector<Variable> variables(TypeId Base, std::vector<Declarator> List);
  /// Refuses initial values, which What cannot have.
  std::vector<Variable> uninitialized(std::vector<Variable> List,
                                      llvm::StringRef What);
  std::vector<Decl> declare(SourceLoc Loc, DeclKind Kind,
                            std::vector<Variable> List);
  std::vector<Decl> function(SourceLoc Loc, Variable Head,
                             std::vector<Variable> Parameters, StmtId Body);
  StmtId statement(SourceLoc Loc, StmtKind Kind, ExprId Value,
                   std::vector<StmtId> Body);
  std::vector<StmtId> declareIn(std::vector<StmtId> Block, StmtKind Kind,
                                std::vector<Variable> List);

  // The top level. These and the rest are in BuildModel.cpp.
  bool version(SourceLoc Loc, llvm::StringRef Word, SourceLoc NumberLoc,
               int64_t Number);
  void directive(SourceLoc Loc, llvm::StringRef Word, std::string Value);
  void addDeclarations(std::vector<Decl> Decls);
  void beginSystem(SourceLoc Loc);
  ChannelPriority priority(SourceLoc Loc, std::string Name);
  ChannelPriority priority(ChannelPriority Array, ExprId Index);
  void addQuery(SourceLoc Loc, std::string Name,
                llvm::ArrayRef<Attribute> Attributes, SourceLoc TextLoc,
                std::string Text);
  void formula(SourceLoc Loc, llvm::StringRef Form, ExprId Predicate,
               std::vector<ExprId> Values);

  // Templates.
  void beginTemplate(SourceLoc Loc, SourceLoc NameLoc, std::string Name,
                     std::vector<Variable> Parameters,
                     llvm::ArrayRef<Attribute> Attributes);
  Template &current() {
    CREOL_CHECK(!M.Templates.empty(), "reading the body of a template");
    return M.Templates.back();
  }
  Location locationLabels(ExprId Invariant, llvm::ArrayRef<ExprId> Rate);
  Location &addLocation(SourceLoc Loc, std::string Name, Location Labels,
                        llvm::ArrayRef<Attribute> Attributes);
  /// After a syntax error among them, an unknown location is no news.
  void lostLocations() { LocationsKnown = false; }
  unsigned findLocation(SourceLoc Loc, llvm::StringRef Name);
  void mark(SourceLoc Loc, llvm::StringRef Name, Urgency Kind);
  unsigned previousSource(SourceLoc Loc);
  Edge &beginEdge(SourceLoc Loc, unsigned Source, SourceLoc TargetLoc,
                  llvm::StringRef Target);
  /// The current edge, which may have one label of each Kind.
  Edge &label(SourceLoc Loc, llvm::StringRef Kind);
  void endEdge(llvm::ArrayRef<Attribute> Attributes);
  /// For a Keyword that is a name everywhere else.
  void expectWord(SourceLoc Loc, llvm::StringRef Word, llvm::StringRef Keyword);
  Point point(SourceLoc Loc, int64_t X, int64_t Y);

private:
  /// The depth of each node that this builder added to one pool.
  template <typename T> struct Depths {
    size_t First;
    std::vector<unsigned> Values;

    unsigned operator[](Index<T> Id) const {
      if (!Id)
        return 0;
      CREOL_CHECK(Id.Value - First < Values.size(),
                  "using a node that this builder did not make");
      return Values[Id.Value - First];
    }
  };

  unsigned above(SourceLoc Loc, unsigned Depth);
  std::string takeComment(SourceLoc Loc);
  void noteUse(SourceLoc Loc, llvm::StringRef Name);

  Diagnostics &Diags;
  llvm::StringRef Context;
  const unsigned ErrorsBefore;
  bool Stopped = false;

  Depths<Expr> ExprDepth;
  Depths<Stmt> StmtDepth;
  Depths<Type> TypeDepth;
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, std::string> Comments;
  std::map<std::string, SourceLoc> UsedBuiltins;

  llvm::StringMap<unsigned> Locations;
  bool LocationsKnown = true;
  llvm::SmallVector<llvm::StringRef, 4> LabelsSeen;
};

/// Runs the grammar from its token Start. Returns false after errors.
bool runGrammar(int Start, const Fragment &Text, ParseActions &B);

} // namespace creol::cta

#endif // CREOL_LIB_CTA_SYNTAX_ACTIONS_H
