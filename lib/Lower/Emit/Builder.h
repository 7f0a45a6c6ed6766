// Builds expressions, statements and automata in a model, with C++ operators.

#ifndef CREOL_LIB_LOWER_EMIT_BUILDER_H
#define CREOL_LIB_LOWER_EMIT_BUILDER_H

#include "creol/CTA/Model.h"

#include "llvm/ADT/ArrayRef.h"

namespace creol::lower {

/// An expression of a model. Logical operators fold `true` and `false` away.
class Term {
public:
  Term(cta::Model &M, cta::ExprId Id) : M(&M), Id(Id) {}

  cta::ExprId id() const { return Id; }
  bool isTrue() const { return isLiteral(true); }
  bool isFalse() const { return isLiteral(false); }

  Term operator[](Term Index) const {
    return node(cta::ExprKind::Subscript, {Id, Index.Id});
  }
  Term operator[](int64_t Index) const { return (*this)[number(Index)]; }
  Term member(llvm::StringRef Name) const;
  Term apply(cta::Operator Op) const {
    return node(cta::ExprKind::Unary, {Id}, Op);
  }
  Term apply(cta::Operator Op, Term Right) const {
    return node(cta::ExprKind::Binary, {Id, Right.Id}, Op);
  }
  /// The assignments `*this = Value`, `*this++` and `*this--`.
  Term becomes(Term Value) const {
    return node(cta::ExprKind::Assign, {Id, Value.Id});
  }
  Term becomes(int64_t Value) const { return becomes(number(Value)); }
  Term increment() const { return apply(cta::Operator::PostIncrement); }
  Term decrement() const { return apply(cta::Operator::PostDecrement); }
  /// `*this ? Then : Else`.
  Term choose(Term Then, Term Else) const;

  Term operator!() const;
  Term operator&&(Term Right) const;
  Term operator||(Term Right) const;

#define CREOL_BINARY(Symbol, Op)                                               \
  Term operator Symbol(Term Right) const {                                     \
    return apply(cta::Operator::Op, Right);                                    \
  }                                                                            \
  Term operator Symbol(int64_t Right) const {                                  \
    return apply(cta::Operator::Op, number(Right));                            \
  }
  CREOL_BINARY(==, Equal)
  CREOL_BINARY(!=, NotEqual)
  CREOL_BINARY(<, Less)
  CREOL_BINARY(<=, LessEqual)
  CREOL_BINARY(>, Greater)
  CREOL_BINARY(>=, GreaterEqual)
  CREOL_BINARY(-, Subtract)
#undef CREOL_BINARY

private:
  bool isLiteral(bool Value) const;
  Term number(int64_t Value) const;
  Term node(cta::ExprKind Kind, std::vector<cta::ExprId> Operands,
            cta::Operator Op = cta::Operator::None) const;

  cta::Model *M;
  cta::ExprId Id;
};

class Builder {
public:
  explicit Builder(cta::Model &M) : M(M) {}

  /// A name, a number, or an expression that exists.
  Term operator()(const llvm::Twine &Name) const;
  Term operator()(int64_t Value) const;
  Term operator()(cta::ExprId Id) const { return {M, Id}; }
  Term truth(bool Value) const;
  Term call(llvm::StringRef Function, llvm::ArrayRef<Term> Arguments) const;
  Term list(llvm::ArrayRef<Term> Elements) const;
  Term forall(const cta::Variable &Bound, Term Body) const;
  Term deadlock() const;
  /// These nest only logarithmically deep.
  Term anyOf(llvm::ArrayRef<Term> Terms) const { return chain(Terms, false); }
  Term allOf(llvm::ArrayRef<Term> Terms) const { return chain(Terms, true); }

  cta::TypeId type(cta::TypeKind Kind) const;
  cta::TypeId type(llvm::StringRef Typedef) const;
  cta::TypeId range(int64_t Low, int64_t High) const;
  cta::TypeId constant(cta::TypeId Of) const;
  cta::TypeId meta(cta::TypeId Of) const;
  cta::TypeId array(cta::TypeId Of, Term Size) const;

  cta::StmtId eval(Term Value) const;
  cta::StmtId when(Term Condition, std::vector<cta::StmtId> Then) const;
  cta::StmtId yield(Term Result) const;

  cta::Decl variable(cta::TypeId Ty, llvm::StringRef Name,
                     std::optional<Term> Initial = std::nullopt,
                     llvm::StringRef Comment = "") const;
  /// `const int Name = Value;` and `clock Name;`.
  cta::Decl constant(llvm::StringRef Name, int64_t Value,
                     llvm::StringRef Comment = "") const;
  cta::Decl clock(llvm::StringRef Name, llvm::StringRef Comment = "") const;
  cta::Decl function(cta::TypeId Result, llvm::StringRef Name,
                     std::vector<cta::Variable> Parameters,
                     std::vector<cta::StmtId> Body,
                     llvm::StringRef Comment) const;

private:
  Term chain(llvm::ArrayRef<Term> Terms, bool All) const;

  cta::Model &M;
};

cta::Variable binding(llvm::StringRef Name, cta::TypeId Ty,
                      bool ByReference = false);

/// The operands of a chain of `&&`, in order. None for no expression.
std::vector<cta::ExprId> conjuncts(const cta::Model &M, cta::ExprId E);

/// The name that E is; empty if it is something else.
llvm::StringRef nameOf(const cta::Model &M, cta::ExprId E);

/// Whether Name stands in E, if there is an E.
bool mentions(const cta::Model &M, cta::ExprId E, llvm::StringRef Name);

/// The parts of `name[i][j]...`.
struct ChannelUse {
  std::string Name;
  std::vector<cta::ExprId> Indices;
};
ChannelUse channelOf(const cta::Model &M, const cta::Edge &E);

/// For a comparison, the operator that gives the other answer.
std::optional<cta::Operator> opposite(const cta::Expr &E);

inline cta::Origin originAt(SourceLoc Loc, llvm::StringRef Role = "") {
  return {Loc.Line, Loc.Column, Role.str()};
}

/// Adds a location, and returns its position.
unsigned addLocation(cta::Template &T, llvm::StringRef Name,
                     cta::Urgency Kind = cta::Urgency::Normal,
                     cta::Origin From = {});

/// Drops the coordinates of an edge whose ends have changed.
void forgetLayout(cta::Edge &E);

/// Adds an edge and labels it. An edge whose guard is `false` is left out.
class EdgeBuilder {
public:
  EdgeBuilder(cta::Template &T, unsigned Source, unsigned Target, Term Guard,
              cta::Origin From = {});
  EdgeBuilder(const EdgeBuilder &) = delete;
  ~EdgeBuilder() noexcept(false);

  EdgeBuilder &select(llvm::ArrayRef<cta::Variable> Bindings);
  EdgeBuilder &send(Term Channel);
  EdgeBuilder &receive(Term Channel);
  EdgeBuilder &update(llvm::ArrayRef<Term> Updates);

private:
  cta::Template &T;
  cta::Edge Edge;
  bool Possible;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_EMIT_BUILDER_H
