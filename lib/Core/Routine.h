// A method as a control-flow graph.

#ifndef CREOL_LIB_CORE_ROUTINE_H
#define CREOL_LIB_CORE_ROUTINE_H

#include "Core/Expr.h"

#include "llvm/ADT/SmallBitVector.h"

namespace creol::core {

/// A position in Routine::Statements, which are in source order. Only a jump
/// back to a loop's test goes to an earlier one.
using Point = unsigned;

/// One way for a statement to go on. It is open where Guard can have the value
/// When, and always if there is no Guard.
struct Exit {
  const Expr *Guard = nullptr;
  bool When = true;
  Point Next = 0;
};

struct Assignment {
  /// A Field or a Local.
  const Expr *Target;
  const Expr *Value;
};

struct Statement {
  /// See ast::StmtKind.
  enum class Kind : uint8_t {
    Skip,
    Assert,
    Assign,
    Send,
    Get,
    Release,
    Await,
    If,
    While,
    Choose,
  };
  Kind Is = Kind::Skip;
  const ast::Stmt *Source = nullptr;
  ast::StmtId Id;
  /// Counts the statements of its class.
  unsigned Number = 0;
  Range Time;

  /// One into each of its blocks; then one to the next statement, if it has no
  /// blocks or is a loop. That of an Await has its guard.
  llvm::SmallVector<Exit, 2> Exits;
  /// The first point that is not this statement or inside it.
  Point Limit = 0;

  /// Of an Assert, an Await, an If or a While.
  const Expr *Condition = nullptr;
  /// Of an Assign. They take effect all at once.
  llvm::SmallVector<Assignment, 1> Assignments;
  /// The label of a Get, and of a Send that has one.
  std::optional<unsigned> Label;
  /// Of a Send.
  SiteId Site;
  /// All that it evaluates. For a Send, one for each declared input.
  llvm::SmallVector<const Expr *, 2> Operands;
  llvm::SmallVector<unsigned, 2> LabelsRead;

  /// Whether the activation may stop here, and go on later.
  bool mayWait() const;
  /// Whether abstracted data has a say in when it does.
  bool waitsOnUnknown() const {
    return mayWait() && Condition && Condition->HasUnknown;
  }
};

struct Routine {
  const ast::Method *Source = nullptr;
  /// Its inputs, and then its locals.
  std::vector<Variable> Variables;
  std::vector<Statement> Statements;

  const std::string &name() const { return Source->Name; }
  unsigned inputCount() const { return Source->Inputs.size(); }
  unsigned labelCount() const { return Source->Labels.size(); }
  /// The point at which an activation ends.
  Point end() const { return Statements.size(); }
  const Statement &operator[](Point At) const { return Statements[At]; }

  /// An activation's cells are its variables, and then its labels.
  unsigned cellCount() const { return Variables.size() + labelCount(); }
  unsigned labelCell(unsigned Label) const { return Variables.size() + Label; }
  /// Whether some run from this point on reads the cell before it writes it.
  bool isLive(Point At, unsigned Cell) const {
    return At != end() && Live[At][Cell];
  }
  /// Whether some run reads the reply to the send at this point.
  bool readsReply(Point At) const {
    const Statement &Send = Statements[At];
    return Send.Label && isLive(Send.Exits[0].Next, labelCell(*Send.Label));
  }
  /// Whether some path gets here without a send on the label.
  bool mayBeUnsent(Point At, unsigned Label) const { return Unsent[At][Label]; }

  /// The least time from start to end, waiting aside.
  Amount bestTime() const {
    return shortestPath([&](Point At) { return Statements[At].Time.Low; });
  }
  /// The same where each statement takes the given time.
  Amount shortestPath(llvm::function_ref<Amount(Point)> TimeAt) const;
  /// The points at which a run is on the line of this place.
  std::vector<Point> pointsOnLine(SourceLoc Line) const;

  /// Works out what isLive and mayBeUnsent say, once it has its statements.
  void followCells();

private:
  std::vector<llvm::SmallBitVector> Live, Unsent;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_ROUTINE_H
