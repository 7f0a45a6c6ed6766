// Uses all that include/creol offered in the first release. It only has to
// compile. A line here is never changed to fit a header.

#include "Pins.h"

#include "creol/AST/AST.h"
#include "creol/AST/Build.h"
#include "creol/AST/Cast.h"
#include "creol/AST/Limits.h"
#include "creol/AST/Lookup.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"
#include "creol/Abstract/Abstract.h"
#include "creol/Analysis/Check.h"
#include "creol/Analysis/Result.h"
#include "creol/Analysis/Run.h"
#include "creol/CTA/Check.h"
#include "creol/CTA/Clone.h"
#include "creol/CTA/Features.h"
#include "creol/CTA/Fragment.h"
#include "creol/CTA/Limits.h"
#include "creol/CTA/Model.h"
#include "creol/CTA/Names.h"
#include "creol/CTA/Parse.h"
#include "creol/CTA/Print.h"
#include "creol/Engine/Limits.h"
#include "creol/Engine/Trace.h"
#include "creol/Engine/Verify.h"
#include "creol/Lower/Legend.h"
#include "creol/Lower/Limits.h"
#include "creol/Lower/Lower.h"
#include "creol/Parse/Parse.h"
#include "creol/Report/Report.h"
#include "creol/Sema/Sema.h"
#include "creol/Support/Diagnostics.h"
#include "creol/Support/Index.h"
#include "creol/Support/Limits.h"
#include "creol/Support/SourceText.h"
#include "creol/Support/Tool.h"
#include "creol/Target/Dot.h"
#include "creol/Target/Uppaal.h"
#include "creol/Zone/Bound.h"
#include "creol/Zone/Zone.h"

namespace creol {
static_assert(std::is_same_v<FileId, uint32_t>);
static_assert(startsWithMembers(&SourceLoc::File, &SourceLoc::Line,
                                &SourceLoc::Column));
static_assert(std::is_constructible_v<Diagnostics, llvm::raw_ostream &>);
METHOD(addFile, FileId(Diagnostics &, llvm::StringRef, std::string));
METHOD(addFile, FileId(Diagnostics &, llvm::StringRef));
METHOD(fileName, llvm::StringRef(const Diagnostics &, FileId));
METHOD(text, llvm::StringRef(const Diagnostics &, FileId));
METHOD(lineText, llvm::StringRef(const Diagnostics &, SourceLoc));
METHOD(error,
       void(Diagnostics &, SourceLoc, const llvm::Twine &, llvm::StringRef));
METHOD(error, void(Diagnostics &, SourceLoc, const llvm::Twine &));
METHOD(warning,
       void(Diagnostics &, SourceLoc, const llvm::Twine &, llvm::StringRef));
METHOD(warning, void(Diagnostics &, SourceLoc, const llvm::Twine &));
METHOD(note,
       void(Diagnostics &, SourceLoc, const llvm::Twine &, llvm::StringRef));
METHOD(note, void(Diagnostics &, SourceLoc, const llvm::Twine &));
METHOD(relay, void(Diagnostics &, llvm::StringRef, bool));
METHOD(errorCount, unsigned int(const Diagnostics &));
METHOD(hasErrors, bool(const Diagnostics &));
static_assert(startsWithMembers(
    &AbstractOptions::Variables, &AbstractOptions::DefaultTime,
    &AbstractOptions::DefaultDeadline, &AbstractOptions::AssumeEnabled,
    &AbstractOptions::OnlyClass, &AbstractOptions::Explain));
FUNCTION(abstractProgram,
         std::optional<ast::Program>(const ast::Program &,
                                     const AbstractOptions &, Diagnostics &));
static_assert(startsWithMembers(
    &LowerOptions::Class, &LowerOptions::System, &LowerOptions::Scheduler,
    &LowerOptions::InclusiveDeadlines, &LowerOptions::MethodsOnly,
    &LowerOptions::Queue, &LowerOptions::SpareTickets, &LowerOptions::Laps,
    &LowerOptions::ExploreGuesses, &LowerOptions::Symmetry,
    &LowerOptions::ReachLine, &LowerOptions::Within, &LowerOptions::Deadlock,
    &LowerOptions::ReadDrawing));
static_assert(startsWithMembers(&Lowered::Model, &Lowered::Legend));
FUNCTION(lowerProgram,
         std::optional<Lowered>(const ast::Program &, const LowerOptions &,
                                Diagnostics &));
FUNCTION(hasLine, bool(const ast::Program &, const ast::Class &, unsigned int));
FUNCTION(writeStarter,
         std::optional<cta::Model>(const ast::Program &, llvm::StringRef,
                                   const LowerOptions &, Diagnostics &));
static_assert(startsWithMembers(&ParseOptions::Defines,
                                &ParseOptions::Invariants));
FUNCTION(parseCreol, std::optional<ast::Program>(FileId, const ParseOptions &,
                                                 Diagnostics &));
FUNCTION(checkProgram, bool(ast::Program &, Diagnostics &));
FUNCTION(checkDeadlines, bool(const ast::Program &, Diagnostics &));
FUNCTION(addSource, std::optional<FileId>(llvm::StringRef, llvm::StringRef,
                                          Diagnostics &));
FUNCTION(readSource,
         std::optional<FileId>(llvm::StringRef, Diagnostics &, SourceLoc));
FUNCTION(readSource, std::optional<FileId>(llvm::StringRef, Diagnostics &));
FUNCTION(startsWith, bool(llvm::StringRef, llvm::StringRef));
FUNCTION(endsWith, bool(llvm::StringRef, llvm::StringRef));
static_assert(countsFromZero({ExitHolds, ExitViolated, ExitBadInput,
                              ExitInconclusive}));
FUNCTION(toolOptions, llvm::cl::OptionCategory &());
FUNCTION(initTool, void(int, char **, llvm::StringRef));
FUNCTION(catchInterrupt, const std::atomic<bool> &());
static_assert(startsWithMembers(&OutputFile::Path, &OutputFile::Write));
FUNCTION(writeOutputs, bool(llvm::ArrayRef<OutputFile>, Diagnostics &));
FUNCTION(writeOutput, bool(llvm::StringRef, Diagnostics &,
                           llvm::function_ref<void(llvm::raw_ostream &)>));
} // namespace creol

namespace creol::ast {
static_assert(std::is_same_v<ExprId, Index<Expr>>);
static_assert(std::is_same_v<StmtId, Index<Stmt>>);
static_assert(std::is_same_v<Block, std::vector<StmtId>>);
static_assert(exist(Range::Infinity));
METHOD(isBounded, bool(const Range &));
static_assert(startsWithMembers(&Range::Low, &Range::High));
static_assert(exist(DefaultIntRange));
static_assert(countsFromZero({Operator::Not, Operator::Negate, Operator::And,
                              Operator::Or, Operator::Equal, Operator::NotEqual,
                              Operator::Less, Operator::LessEqual,
                              Operator::Greater, Operator::GreaterEqual,
                              Operator::Add, Operator::Subtract,
                              Operator::Multiply, Operator::Divide,
                              Operator::Remainder, Operator::Xor, Operator::Iff,
                              Operator::Implies, Operator::Power}));
static_assert(countsFromZero({ExprKind::Bool, ExprKind::Int, ExprKind::Name,
                              ExprKind::Member, ExprKind::Replied,
                              ExprKind::Unary, ExprKind::Binary,
                              ExprKind::Conditional, ExprKind::Unknown,
                              ExprKind::Data, ExprKind::Apply, ExprKind::Cast,
                              ExprKind::New, ExprKind::Binder}));
static_assert(startsWithMembers(&Expr::Kind, &Expr::Op, &Expr::Loc,
                                &Expr::Value, &Expr::Text, &Expr::Qualifier,
                                &Expr::Operands));
static_assert(countsFromZero({Receiver::Self, Receiver::Known,
                              Receiver::Other}));
static_assert(startsWithMembers(&Call::To, &Call::Object, &Call::Interface,
                                &Call::Method, &Call::Arguments,
                                &Call::Deadline, &Call::Target, &Call::Above,
                                &Call::Below));
static_assert(countsFromZero({StmtKind::Skip, StmtKind::Assign, StmtKind::Send,
                              StmtKind::Get, StmtKind::Release, StmtKind::Await,
                              StmtKind::If, StmtKind::While, StmtKind::Assert,
                              StmtKind::Choose, StmtKind::Call,
                              StmtKind::AwaitCall, StmtKind::DoWhile,
                              StmtKind::Choice, StmtKind::Merge,
                              StmtKind::Posit, StmtKind::Prove}));
static_assert(startsWithMembers(&Stmt::Kind, &Stmt::Loc, &Stmt::Time,
                                &Stmt::Implicit, &Stmt::Condition,
                                &Stmt::Targets, &Stmt::Values, &Stmt::Label,
                                &Stmt::Callee, &Stmt::Blocks, &Stmt::Bound));
static_assert(countsFromZero({TypeKind::Bool, TypeKind::Int, TypeKind::Label,
                              TypeKind::Interface, TypeKind::Opaque}));
static_assert(startsWithMembers(&Type::Kind, &Type::Name));
static_assert(startsWithMembers(&Variable::Name, &Variable::Loc, &Variable::Ty,
                                &Variable::Values, &Variable::Initial,
                                &Variable::Position, &Variable::Abstract));
static_assert(startsWithMembers(&Method::Name, &Method::Loc, &Method::Priority,
                                &Method::StartDeadline, &Method::Implicit,
                                &Method::Inputs, &Method::Locals,
                                &Method::Labels, &Method::Body,
                                &Method::Outputs, &Method::Specs,
                                &Method::Caller, &Method::External));
static_assert(startsWithMembers(&Arrival::Every, &Arrival::First,
                                &Arrival::Jitter, &Arrival::Deadline));
static_assert(startsWithMembers(&Operation::Name, &Operation::Loc,
                                &Operation::Inputs, &Operation::Arrives,
                                &Operation::Never, &Operation::Reply,
                                &Operation::Outputs, &Operation::Specs));
static_assert(startsWithMembers(&Super::Name, &Super::Loc, &Super::Arguments,
                                &Super::Contract));
static_assert(startsWithMembers(&Behavior::File, &Behavior::Template,
                                &Behavior::Loc));
static_assert(startsWithMembers(&Interface::Name, &Interface::Loc,
                                &Interface::Parameters, &Interface::Inherits,
                                &Interface::Operations, &Interface::Drawn,
                                &Interface::Specs));
static_assert(startsWithMembers(&Invariant::Text, &Invariant::Condition));
static_assert(startsWithMembers(&Assumption::Loc, &Assumption::Text));
static_assert(startsWithMembers(&Class::Name, &Class::Loc, &Class::Parameters,
                                &Class::Implements, &Class::Fields,
                                &Class::Methods, &Class::Invariants,
                                &Class::Assumptions, &Class::Gaps,
                                &Class::Inherits, &Class::Specs));
static_assert(startsWithMembers(&DataType::Name, &DataType::Loc));
static_assert(startsWithMembers(&Function::Name, &Function::Loc,
                                &Function::Inputs, &Function::Result,
                                &Function::Body));
static_assert(startsWithMembers(&Object::Name, &Object::Loc, &Object::ClassName,
                                &Object::Arguments, &Object::Scheduler));
static_assert(startsWithMembers(&Constant::Name, &Constant::Loc,
                                &Constant::Value));
static_assert(countsFromZero({Stage::Parsed, Stage::Checked, Stage::Core}));
static_assert(startsWithMembers(&Program::Reached, &Program::Source,
                                &Program::AssumeEnabled, &Program::Constants,
                                &Program::Interfaces, &Program::Classes,
                                &Program::Objects, &Program::SystemInvariants,
                                &Program::DataTypes, &Program::Functions,
                                &Program::Exprs, &Program::Stmts));
FUNCTION(makeBool, ExprId(Program &, bool, SourceLoc));
FUNCTION(makeInt, ExprId(Program &, int64_t, SourceLoc));
FUNCTION(makeExpr, ExprId(Program &, ExprKind, llvm::StringRef, SourceLoc,
                          std::vector<ExprId>, llvm::StringRef));
FUNCTION(makeExpr, ExprId(Program &, ExprKind, llvm::StringRef, SourceLoc));
FUNCTION(makeUnary, ExprId(Program &, Operator, ExprId));
FUNCTION(makeBinary, ExprId(Program &, Operator, ExprId, ExprId));
FUNCTION(makeConditional, ExprId(Program &, ExprId, ExprId, ExprId));
FUNCTION(makeBalanced, ExprId(Program &, Operator, llvm::ArrayRef<ExprId>));
FUNCTION(makeStmt, Stmt(StmtKind, SourceLoc, ExprId));
FUNCTION(makeStmt, Stmt(StmtKind, SourceLoc));
FUNCTION(typeNamed, Type(llvm::StringRef));
FUNCTION(spelling, llvm::StringRef(Operator));
FUNCTION(isArithmetic, bool(Operator));
FUNCTION(isOrdering, bool(Operator));
FUNCTION(isEquality, bool(Operator));
FUNCTION(fitsInt32, bool(int64_t));
FUNCTION(evaluate,
         std::optional<int64_t>(
             const Program &, ExprId,
             llvm::function_ref<std::optional<int64_t>(const Expr &)>));
FUNCTION(evaluate, std::optional<int64_t>(const Program &, ExprId));
FUNCTION(printCast,
         void(const Program &, const Diagnostics &, llvm::raw_ostream &));
FUNCTION(isCast, bool(llvm::StringRef));
FUNCTION(readCast, std::optional<Program>(FileId, Diagnostics &));
static_assert(std::is_constructible_v<Declarations, const Program &>);
METHOD(constant, const Constant *(const Declarations &, llvm::StringRef));
METHOD(interface, const Interface *(const Declarations &, llvm::StringRef));
METHOD(classNamed, const Class *(const Declarations &, llvm::StringRef));
METHOD(object, const Object *(const Declarations &, llvm::StringRef));
METHOD(lineage, const std::vector<const Interface *> &(const Declarations &,
                                                       const Interface &));
METHOD(lineage,
       const std::vector<const Class *> &(const Declarations &, const Class &));
METHOD(implemented,
       std::vector<Owned<Super>>(const Declarations &, const Class &));
METHOD(interfacesOf,
       std::vector<const Interface *>(const Declarations &, const Class &));
METHOD(operation, const Operation *(const Declarations &, const Interface &,
                                    llvm::StringRef));
METHOD(variable,
       Owned<Variable>(const Declarations &, const Class &, llvm::StringRef));
METHOD(variable,
       Owned<Variable>(const Declarations &, const Class &, const Expr &));
METHOD(member, const Variable *(const Declarations &, const Expr &));
METHOD(method,
       Owned<Method>(const Declarations &, const Class &, llvm::StringRef));
METHOD(callee,
       Owned<Method>(const Declarations &, const Class &, const Call &));
METHOD(constantValue,
       std::optional<int64_t>(const Declarations &, const Program &, ExprId));
METHOD(isA, bool(const Declarations &, const Class &, llvm::StringRef));
METHOD(isA, bool(const Declarations &, const Interface &, llvm::StringRef));
METHOD(checkTopLevel,
       bool(const Declarations &, const Program &, Diagnostics &));
FUNCTION(markInterfaceTypes, void(Program &));
static_assert(std::is_constructible_v<Scope, const Class &>);
METHOD(enter, void(Scope &, const Method &));
METHOD(find, const Variable *(const Scope &, llvm::StringRef));
FUNCTION(verifyProgram, bool(const Program &, Diagnostics &));
FUNCTION(reportMissingDeadline, void(const Stmt &, Diagnostics &));
FUNCTION(contains, bool(const Program &, ExprId, ExprKind));
FUNCTION(readsOf, llvm::SmallVector<ExprId>(const Stmt &));
FUNCTION(isCall, bool(const Stmt &));

[[maybe_unused]] static bool useTemplates(Program &P, Diagnostics &Diags,
                                          llvm::StringSet<> &Seen) {
  auto Ignore = [](const auto &) {};
  ExprId Id = P.Exprs.add({});
  forEachExpr(P, Id, Ignore);
  forEachStmt(P, Block{P.Stmts.add({})}, Ignore);
  forEachVariable(P, Ignore);
  forEachVariableOf(*findNamed(P.Classes, "C"), Ignore);
  checkDistinct(P.Classes, Diags, Seen);
  checkDistinct(Diags, P.Classes, P.Interfaces);
  Owned<Method> Found{nullptr, nullptr};
  return Found && Found.Owner && Found.Decl && Found->Implicit && Id &&
         Id == Id && !(Id != Id || Id < Id) && Id.Value < P.Exprs.size() &&
         P[Id].Value == P.Exprs[Id].Value;
}
} // namespace creol::ast

namespace creol::limits {
static_assert(exist(FileSize, Nesting, AutomatonNesting, TimeConstant,
                    ErrorsShown, Statements, Expressions, Ancestors,
                    ParserStack, Coordinate, OpenSymbols, StateCells, Channels,
                    NetworkClocks, ClockSetting, NetworkProcesses, NetworkParts,
                    SelectChoices, CompiledSize, CompileSteps, CallNesting,
                    EvaluationSteps, ClockPairs, Queue, SpareTickets, Laps,
                    FreeValues, ProductEdges, HeldInterfaces));
} // namespace creol::limits

namespace creol::analysis {
static_assert(std::is_same_v<Ticks, int64_t>);
static_assert(startsWithMembers(&Activation::Argument::Name,
                                &Activation::Argument::Value,
                                &Activation::Argument::IsBool));
static_assert(startsWithMembers(&Activation::Object, &Activation::Method,
                                &Activation::Number, &Activation::Called,
                                &Activation::Deadline, &Activation::Caller,
                                &Activation::Arguments));
static_assert(countsFromZero({Event::Kind::Call, Event::Kind::Start,
                              Event::Kind::Step, Event::Kind::Suspend,
                              Event::Kind::Block, Event::Kind::Reply,
                              Event::Kind::End, Event::Kind::Miss}));
static_assert(startsWithMembers(&Event::Is, &Event::Time, &Event::Who,
                                &Event::Line, &Event::Text, &Event::Holds));
METHOD(time, std::string(const Run &, Ticks));
METHOD(name, std::string(const Run &, unsigned int));
static_assert(startsWithMembers(&Run::Denominator, &Run::Objects,
                                &Run::Activations, &Run::Events, &Run::End,
                                &Run::Conclusion));
static_assert(countsFromZero({Verdict::Schedulable, Verdict::Unschedulable,
                              Verdict::Inconclusive}));
static_assert(startsWithMembers(&Remark::Line, &Remark::Text));
static_assert(startsWithMembers(&Cause::Kind, &Cause::Line, &Cause::Text,
                                &Cause::Advice, &Cause::Example));
static_assert(startsWithMembers(&MethodResult::Name, &MethodResult::Line,
                                &MethodResult::Deadline,
                                &MethodResult::WorstResponse,
                                &MethodResult::Slack));
static_assert(startsWithMembers(
    &ObjectResult::Class, &ObjectResult::Object, &ObjectResult::Scheduler,
    &ObjectResult::Says, &ObjectResult::Causes, &ObjectResult::Shown,
    &ObjectResult::Methods, &ObjectResult::PeakQueue, &ObjectResult::QueueBound,
    &ObjectResult::UnreachedLines));
static_assert(countsFromZero({Status::Holds, Status::Violated,
                              Status::Inconclusive}));
static_assert(countsFromZero({Property::Kind::Reach, Property::Kind::Invariant,
                              Property::Kind::Assertion,
                              Property::Kind::Deadlock}));
static_assert(startsWithMembers(&Property::Asks, &Property::Subject,
                                &Property::Line, &Property::Object,
                                &Property::Is, &Property::Shown,
                                &Property::Causes, &Property::Waits,
                                &Property::Cycle));
static_assert(startsWithMembers(&Breach::Kind, &Breach::Object, &Breach::Method,
                                &Breach::Line, &Breach::Shown));
static_assert(startsWithMembers(&Contracts::Compatible, &Contracts::Broken,
                                &Contracts::Causes,
                                &Contracts::NotCompositional));
static_assert(startsWithMembers(&Result::Constants, &Result::Scheduler,
                                &Result::InclusiveDeadlines, &Result::Objects,
                                &Result::Properties, &Result::System,
                                &Result::Assumptions, &Result::States));
static_assert(startsWithMembers(&Sweep::Name, &Sweep::Low, &Sweep::High));
static_assert(startsWithMembers(&Study::FileName, &Study::Source,
                                &Study::Sweeps, &Study::Schedulers,
                                &Study::Results));
FUNCTION(worse, Status(Status, Status));
FUNCTION(overall, Status(const Result &));
FUNCTION(overall, Status(const Study &));
FUNCTION(toString, const char *(Verdict));
FUNCTION(toString, const char *(Status));
FUNCTION(toString, const char *(Event::Kind));
FUNCTION(toString, const char *(Property::Kind));
static_assert(startsWithMembers(&Request::Parse, &Request::Abstract,
                                &Request::Lower, &Request::Search,
                                &Request::Schedulers, &Request::Sweeps,
                                &Request::Worst, &Request::WantTightestRun,
                                &Request::Symmetry, &Request::OnResult));
FUNCTION(check, std::optional<Study>(FileId, const Request &, Diagnostics &));
} // namespace creol::analysis

namespace creol::cta {
static_assert(std::is_same_v<ExprId, Index<Expr>>);
static_assert(std::is_same_v<StmtId, Index<Stmt>>);
static_assert(std::is_same_v<TypeId, Index<Type>>);
static_assert(countsFromZero({Operator::None,
                              Operator::Not,
                              Operator::Negate,
                              Operator::Plus,
                              Operator::PreIncrement,
                              Operator::PreDecrement,
                              Operator::PostIncrement,
                              Operator::PostDecrement,
                              Operator::Add,
                              Operator::Subtract,
                              Operator::Multiply,
                              Operator::Divide,
                              Operator::Remainder,
                              Operator::Power,
                              Operator::ShiftLeft,
                              Operator::ShiftRight,
                              Operator::Min,
                              Operator::Max,
                              Operator::BitAnd,
                              Operator::BitOr,
                              Operator::BitXor,
                              Operator::Less,
                              Operator::LessEqual,
                              Operator::Equal,
                              Operator::NotEqual,
                              Operator::GreaterEqual,
                              Operator::Greater,
                              Operator::And,
                              Operator::Or,
                              Operator::Xor,
                              Operator::Imply}));
static_assert(countsFromZero(
    {ExprKind::Int, ExprKind::Bool, ExprKind::Name, ExprKind::Subscript,
     ExprKind::Member, ExprKind::Call, ExprKind::Unary, ExprKind::Binary,
     ExprKind::Assign, ExprKind::Conditional, ExprKind::Forall,
     ExprKind::Exists, ExprKind::Sum, ExprKind::List, ExprKind::Deadlock,
     ExprKind::Rate, ExprKind::Real, ExprKind::String}));
static_assert(startsWithMembers(&Expr::Kind, &Expr::Op, &Expr::Loc,
                                &Expr::Domain, &Expr::Value, &Expr::Text,
                                &Expr::Operands, &Expr::AsWord));
static_assert(startsWithMembers(&Variable::Name, &Variable::Loc, &Variable::Ty,
                                &Variable::Initial, &Variable::ByReference));
static_assert(countsFromZero({TypeKind::Void, TypeKind::Bool, TypeKind::Int,
                              TypeKind::Scalar, TypeKind::Clock,
                              TypeKind::Channel, TypeKind::Named,
                              TypeKind::Struct, TypeKind::Array,
                              TypeKind::Double, TypeKind::String}));
static_assert(startsWithMembers(&Type::Kind, &Type::Loc, &Type::Const,
                                &Type::Meta, &Type::Urgent, &Type::Broadcast,
                                &Type::Hybrid, &Type::Low, &Type::High,
                                &Type::Size, &Type::Element, &Type::Domain,
                                &Type::Name, &Type::Fields));
static_assert(countsFromZero({StmtKind::Block, StmtKind::Declare,
                              StmtKind::Typedef, StmtKind::Eval, StmtKind::If,
                              StmtKind::While, StmtKind::DoWhile, StmtKind::For,
                              StmtKind::ForEach, StmtKind::Return,
                              StmtKind::Assert}));
static_assert(startsWithMembers(&Stmt::Kind, &Stmt::Loc, &Stmt::Value,
                                &Stmt::Var, &Stmt::Start, &Stmt::Step,
                                &Stmt::Body));
static_assert(countsFromZero({DeclKind::Variable, DeclKind::Typedef,
                              DeclKind::Function}));
static_assert(startsWithMembers(&Decl::Kind, &Decl::Var, &Decl::Parameters,
                                &Decl::Body, &Decl::Comment, &Decl::Builtin));
static_assert(startsWithMembers(&Point::X, &Point::Y));
static_assert(startsWithMembers(&Origin::Line, &Origin::Column, &Origin::Role));
static_assert(countsFromZero({Urgency::Normal, Urgency::Urgent,
                              Urgency::Committed}));
static_assert(startsWithMembers(&Location::Name, &Location::Loc,
                                &Location::Invariant, &Location::Kind,
                                &Location::From, &Location::At,
                                &Location::NameAt, &Location::InvariantAt));
static_assert(countsFromZero({Direction::None, Direction::Send,
                              Direction::Receive}));
static_assert(startsWithMembers(&Edge::Source, &Edge::Target, &Edge::Loc,
                                &Edge::Selects, &Edge::Guard, &Edge::Channel,
                                &Edge::Sync, &Edge::Updates, &Edge::From,
                                &Edge::Nails, &Edge::SelectAt, &Edge::GuardAt,
                                &Edge::SyncAt, &Edge::UpdateAt));
static_assert(startsWithMembers(&Template::Name, &Template::Loc,
                                &Template::Comment, &Template::From,
                                &Template::Parameters, &Template::Locals,
                                &Template::Locations, &Template::Initial,
                                &Template::Edges));
static_assert(startsWithMembers(&Instance::Name, &Instance::Loc,
                                &Instance::Parameters, &Instance::Of,
                                &Instance::Arguments));
static_assert(startsWithMembers(&SystemEntry::Name, &SystemEntry::Loc,
                                &SystemEntry::Higher));
static_assert(startsWithMembers(&ChannelPriority::Channel,
                                &ChannelPriority::Loc,
                                &ChannelPriority::Higher));
static_assert(startsWithMembers(&UnsupportedFeature::Name,
                                &UnsupportedFeature::Loc));
static_assert(countsFromZero({QueryKind::Always, QueryKind::Possibly,
                              QueryKind::Sup, QueryKind::Inf,
                              QueryKind::Unsupported, QueryKind::Heading}));
static_assert(startsWithMembers(&Query::Name, &Query::Loc, &Query::Kind,
                                &Query::Predicate, &Query::Values, &Query::Text,
                                &Query::Feature, &Query::Comment,
                                &Query::Premise, &Query::Decisive));
METHOD(innermost, TypeId(const Model &, TypeId));
static_assert(startsWithMembers(&Model::SourceFile, &Model::Globals,
                                &Model::Templates, &Model::SystemDecls,
                                &Model::Instances, &Model::System,
                                &Model::Queries, &Model::ChannelPriorities,
                                &Model::Omitted, &Model::Exprs, &Model::Stmts,
                                &Model::Types));
FUNCTION(parseModel, std::optional<Model>(FileId, Diagnostics &));
FUNCTION(parseInto, bool(Model &, FileId, Diagnostics &));
FUNCTION(parseQuery, std::optional<Query>(Model &, FileId, Diagnostics &));
FUNCTION(readModel, std::optional<Model>(llvm::StringRef, Diagnostics &));
FUNCTION(checkModel, bool(const Model &, Diagnostics &));
static_assert(std::is_constructible_v<Cloner, const Model &, Model &>);
METHOD(replace, void(Cloner &, llvm::StringRef, ExprId));
METHOD(rename, void(Cloner &, llvm::StringRef, llvm::StringRef));
METHOD(expr, ExprId(Cloner &, ExprId));
METHOD(type, TypeId(Cloner &, TypeId));
METHOD(stmt, StmtId(Cloner &, StmtId));
METHOD(decl, Decl(Cloner &, Decl));
METHOD(location, Location(Cloner &, Location));
METHOD(edge, Edge(Cloner &, Edge));
METHOD(automaton, Template(Cloner &, Template));
FUNCTION(findUnsupported, std::vector<UnsupportedFeature>(const Model &));
static_assert(startsWithMembers(&Fragment::Anchor::Offset,
                                &Fragment::Anchor::Loc));
static_assert(startsWithMembers(&Fragment::Text, &Fragment::Start,
                                &Fragment::Anchors, &Fragment::Context));
static_assert(countsFromZero({LabelKind::Locals, LabelKind::Parameters,
                              LabelKind::Select, LabelKind::Condition,
                              LabelKind::Sync, LabelKind::Updates}));
static_assert(startsWithMembers(&Label::Decls, &Label::Variables, &Label::Value,
                                &Label::Values, &Label::Sync));
FUNCTION(parseLabel, std::optional<Label>(Model &, LabelKind, const Fragment &,
                                          Diagnostics &));
FUNCTION(parseTopLevel, bool(Model &, const Fragment &, Diagnostics &));
FUNCTION(parseFormula,
         std::optional<Query>(Model &, const Fragment &, Diagnostics &));
FUNCTION(noteOmitted, void(Model &, llvm::StringRef, SourceLoc));
FUNCTION(isIdentifier, bool(llvm::StringRef));
FUNCTION(isReservedName, bool(llvm::StringRef));
FUNCTION(isRealFunction, bool(llvm::StringRef));
FUNCTION(builtinCalls, std::vector<ExprId>(const Model &));
FUNCTION(forEachName, void(Model &, llvm::function_ref<void(std::string &)>));
FUNCTION(forEachName,
         void(const Model &, llvm::function_ref<void(const std::string &)>));
FUNCTION(printModel, void(const Model &, llvm::raw_ostream &));
FUNCTION(printXta, void(const Model &, llvm::raw_ostream &));
FUNCTION(printDeclarations,
         void(const Model &, llvm::ArrayRef<Decl>, llvm::raw_ostream &));
FUNCTION(printGlobals, void(const Model &, llvm::raw_ostream &));
FUNCTION(printSystem, void(const Model &, llvm::raw_ostream &));
FUNCTION(printComment,
         void(llvm::StringRef, llvm::raw_ostream &, unsigned int));
FUNCTION(printComment, void(llvm::StringRef, llvm::raw_ostream &));
FUNCTION(toString, std::string(const Model &, ExprId));
FUNCTION(toString, std::string(const Model &, llvm::ArrayRef<ExprId>));
FUNCTION(toString, std::string(const Origin &));
FUNCTION(parametersToString,
         std::string(const Model &, llvm::ArrayRef<Variable>));
static_assert(startsWithMembers(&EdgeLabels::Select, &EdgeLabels::Guard,
                                &EdgeLabels::Sync, &EdgeLabels::Update));
FUNCTION(labelsOf, EdgeLabels(const Model &, const Edge &));
FUNCTION(toString, std::string(const Model &, const Query &));
} // namespace creol::cta

namespace creol::engine {
static_assert(startsWithMembers(&Layout::Process::Name,
                                &Layout::Process::Template));
static_assert(startsWithMembers(&Layout::Cell::Name, &Layout::Cell::Initial));
static_assert(startsWithMembers(&Layout::Processes, &Layout::Cells));
static_assert(startsWithMembers(&Move::Process, &Move::Edge, &Move::Selected));
static_assert(startsWithMembers(&Change::Cell, &Change::Value));
static_assert(startsWithMembers(&Step::Time, &Step::Moves, &Step::Changes));
static_assert(startsWithMembers(&Trace::Denominator, &Trace::Steps,
                                &Trace::EndTime));
static_assert(startsWithMembers(&Progress::Stored, &Progress::Waiting,
                                &Progress::Bytes, &Progress::Seconds,
                                &Progress::Expanded));
static_assert(startsWithMembers(&Options::Threads, &Options::TimeoutSeconds,
                                &Options::MemoryMiB, &Options::Interrupt,
                                &Options::OnProgress, &Options::Vectors,
                                &Options::DeepestFirst));
static_assert(startsWithMembers(&Goal::Query, &Goal::WantTrace,
                                &Goal::Decisive));
static_assert(countsFromZero({Verdict::Satisfied, Verdict::Violated,
                              Verdict::Inconclusive, Verdict::Unsupported}));
static_assert(countsFromZero({Extreme::NoState, Extreme::Finite,
                              Extreme::Unbounded}));
static_assert(startsWithMembers(&Extreme::Kind, &Extreme::Value,
                                &Extreme::Strict));
static_assert(startsWithMembers(&Answer::Result, &Answer::Reason,
                                &Answer::Values, &Answer::Run));
static_assert(countsFromZero({Ending::Exhausted, Ending::Decided,
                              Ending::Timeout, Ending::OutOfMemory,
                              Ending::Interrupted, Ending::Fault,
                              Ending::Unsupported}));
static_assert(startsWithMembers(&Outcome::End, &Outcome::Reason,
                                &Outcome::ReasonLoc, &Outcome::FaultRun,
                                &Outcome::Answers, &Outcome::Covered,
                                &Outcome::Names, &Outcome::Visited));
FUNCTION(verify,
         std::optional<Outcome>(const cta::Model &, const std::vector<Goal> &,
                                const Options &, Diagnostics &));
} // namespace creol::engine

namespace creol::lower {
static_assert(countsFromZero(
    {Question::Kind::Deadlines, Question::Kind::Room, Question::Kind::Range,
     Question::Kind::Division, Question::Kind::Label, Question::Kind::Tickets,
     Question::Kind::Laps, Question::Kind::Stall, Question::Kind::Gap,
     Question::Kind::Peak, Question::Kind::Response, Question::Kind::Assertion,
     Question::Kind::Invariant, Question::Kind::Reach, Question::Kind::Deadlock,
     Question::Kind::Suspends, Question::Kind::Resumes, Question::Kind::Cycle,
     Question::Kind::Compatible}));
static_assert(startsWithMembers(&Question::Asks, &Question::Doubtful,
                                &Question::Object, &Question::Text,
                                &Question::Loc, &Question::Deadline,
                                &Question::Condition));
static_assert(startsWithMembers(&Task::Method, &Task::After));
static_assert(startsWithMembers(&Object::Name, &Object::Class,
                                &Object::Scheduler, &Object::QueueBound));
static_assert(countsFromZero({Process::Kind::Other, Process::Kind::Method,
                              Process::Kind::Scheduler, Process::Kind::Policy,
                              Process::Kind::Interface,
                              Process::Kind::Contract}));
static_assert(startsWithMembers(&Process::Is, &Process::Object,
                                &Process::Method, &Process::Source,
                                &Process::Loc, &Process::AtLocation,
                                &Process::AtEdge, &Process::InputsRead));
static_assert(startsWithMembers(
    &Legend::Objects, &Legend::Tasks, &Legend::Processes, &Legend::Questions,
    &Legend::Assumptions, &Legend::NotCompositional, &Legend::BreachCutsRuns,
    &Legend::CallsWithoutGap, &Legend::Twins, &Legend::Queue));
} // namespace creol::lower

namespace creol::lower::role {
static_assert(exist(Arrive, Miss, TakeReply, LateReply, Start, Resume, Suspend,
                    Block, Finish, Fault, Lap, Regardless, Sending, Announce));
} // namespace creol::lower::role

namespace creol::report {
FUNCTION(printText, void(const analysis::Study &, llvm::raw_ostream &));
FUNCTION(printJson, void(const analysis::Study &, llvm::raw_ostream &));
FUNCTION(printHtml, void(const analysis::Study &, llvm::raw_ostream &));
} // namespace creol::report

namespace creol::dot {
FUNCTION(writeDot, void(const cta::Model &, llvm::ArrayRef<cta::Template>,
                        llvm::raw_ostream &));
} // namespace creol::dot

namespace creol::uppaal {
FUNCTION(importModel, std::optional<cta::Model>(FileId, Diagnostics &));
FUNCTION(importQueries, bool(cta::Model &, FileId, Diagnostics &));
FUNCTION(checkExportable, bool(const cta::Model &, Diagnostics &));
FUNCTION(writeXml, void(cta::Model, llvm::raw_ostream &));
FUNCTION(writeXta, void(cta::Model, llvm::raw_ostream &));
FUNCTION(writeQueries, void(const cta::Model &, llvm::raw_ostream &));
} // namespace creol::uppaal

namespace creol::zone {
static_assert(std::is_same_v<Bound, int64_t>);
static_assert(exist(Infinity));
FUNCTION(lessThan, Bound(int64_t));
FUNCTION(atMost, Bound(int64_t));
FUNCTION(isStrict, bool(Bound));
FUNCTION(constantOf, int64_t(Bound));
FUNCTION(add, Bound(Bound, Bound));
static_assert(std::is_same_v<Clock, uint32_t>);
METHOD(isUpperBound, bool(const Constraint &));
METHOD(negated, Constraint(const Constraint &));
static_assert(startsWithMembers(&Constraint::X, &Constraint::Y,
                                &Constraint::Limit));
static_assert(exist(MaxClocks, KeyGranule, Slack, NoLimit));
static_assert(startsWithMembers(&ClockLimits::Lower, &ClockLimits::Upper));
static_assert(countsFromZero({Unrelated, Covered, Covers, Equivalent}));
static_assert(exist(Sketch::Size));
static_assert(exist(&Sketch::Lanes));
static_assert(KeyInfo{2, 1}.Bytes == 2 && KeyInfo{2, 1}.IsTop == 1);
static_assert(startsWithMembers(&Kernels::Lanes, &Kernels::Constrain,
                                &Kernels::Assign, &Kernels::Delay,
                                &Kernels::Abstract, &Kernels::Restore,
                                &Kernels::Compare, &Kernels::Draw,
                                &Kernels::SkipUnrelated));
static_assert(startsWithMembers(&Target::Name, &Target::Select));
FUNCTION(supportedTargets, std::vector<Target>());
static_assert(std::is_constructible_v<Space, unsigned int, int64_t, int32_t,
                                      const Target &>);
static_assert(std::is_constructible_v<Space, unsigned int, int64_t, int32_t>);
static_assert(exist(&Space::Dimension, &Space::EntryBytes,
                    &Space::KeyEntryBytes, &Space::Run, &Space::Stride,
                    &Space::ZoneBytes, &Space::MaxKeyBytes,
                    &Space::SketchShift));
static_assert(std::is_constructible_v<OwnedZone, const Space &>);
static_assert(std::is_constructible_v<OwnedZone, const Space &, const Zone *>);
FUNCTION(bound, Bound(const Space &, const Zone *, Clock, Clock));
FUNCTION(implies, bool(const Space &, const Zone *, Constraint));
FUNCTION(admits, bool(const Space &, const Zone *, Constraint));
FUNCTION(copy, void(const Space &, Zone *, const Zone *));
FUNCTION(constrain, bool(const Space &, Zone *, Constraint));
FUNCTION(assign, void(const Space &, Zone *, Clock, int64_t));
FUNCTION(delay, bool(const Space &, Zone *, const Constraint *, size_t));
FUNCTION(rewind, void(const Space &, Zone *));
FUNCTION(abstract, KeyInfo(const Space &, const Zone *, ClockLimits, Key *));
FUNCTION(restore, void(const Space &, Zone *, ClockLimits, const Key *));
FUNCTION(compare, Relation(const Space &, const Key *, const Key *, size_t));
FUNCTION(sketch, Sketch(const Space &, const Key *, const Key *, size_t));
FUNCTION(skipUnrelated,
         size_t(const Space &, const Sketch *, size_t, const Sketch &));
} // namespace creol::zone
