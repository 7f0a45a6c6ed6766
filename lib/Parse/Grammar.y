// Creol's grammar: that of the creoltools manual, with the paper's forms.

%require "3.6"
%language "c++"
%expect 0
%locations
%define api.namespace {creol::parse}
%define api.parser.class {Grammar}
%define api.location.type {Span}
%define api.value.type variant
%define api.value.automove
%define api.token.constructor
%define parse.error custom
%define parse.lac full
%parse-param {Reader &R}

%code requires {
#include "Reader.h"
}

%code {
#include "Attach.h"
#include "creol/AST/Build.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::parse;
using llvm::StringRef;

#define YYLLOC_DEFAULT(Whole, Parts, N)                                        \
  (Whole) = {YYRHSLOC(Parts, N ? 1 : 0).Begin, YYRHSLOC(Parts, N).Last}
#define yylex() symbolFor(R.nextToken(yystack_.size()))
#define THE_INTERFACE R.P.Interfaces.back()
#define THE_CLASS R.P.Classes.back()
#define THE_METHOD THE_CLASS.Methods.back()
#define BINARY(Op, Left, Right) makeBinary(R.P, Operator::Op, Left, Right)
#define EXPR(Kind, Text, Where, ...)                                           \
  makeExpr(R.P, ExprKind::Kind, Text, Where.Begin, ##__VA_ARGS__)

static Grammar::symbol_type symbolFor(const Token &T) {
  using Kind = Grammar::token;
  if (T.Kind >= Kind::NAME && T.Kind <= Kind::APPEND)
    return {T.Kind, T.Text, T.Where};
  return {T.Kind, T.Where};
}

template <typename T>
static std::vector<T> concat(std::vector<T> Front, std::vector<T> Back) {
  std::move(Back.begin(), Back.end(), std::back_inserter(Front));
  return Front;
}

static Stmt loop(StmtKind Kind, ExprId Test, std::vector<ExprId> Specs,
                 Block Body) {
  Stmt S = makeStmt(Kind, {}, Test);
  S.Values = std::move(Specs);
  S.Blocks.push_back(std::move(Body));
  return S;
}

void Grammar::error(const Span &Where, const std::string &Message) {
  R.error(Where.Begin, Message);
}

void Grammar::report_syntax_error(const context &Context) const {
  symbol_kind_type Kinds[symbol_kind::YYNTOKENS];
  std::vector<StringRef> Names;
  for (int I = 0, N = Context.expected_tokens(Kinds, std::size(Kinds)); I != N; ++I)
    Names.push_back(symbol_name(Kinds[I]));
  R.syntaxError(Names);
}
}

%token YYEOF 0 "end of input"
// The tokens from NAME to APPEND carry their text.
%token <llvm::StringRef> NAME "name" INT "number" STRING "string" DATA "literal"
%token <llvm::StringRef> TIME "time" QUANTIFIER "forall" APPEND "|-"
// The first token that the parser sees says what it is to read.
%token PROGRAM EXPRESSION REST_OF_CLASS REST_OF_INTERFACE
%token SPACE COMMENT STRAY
// The scanner takes the keywords from here, AND_WORD to WITH.
%token AND_WORD "and" AS "as" ASSERT "assert" AWAIT "await" BEGIN_WORD "begin"
%token CALLER "caller" CLASS "class" CONTRACTS "contracts" DATATYPE "datatype"
%token DO "do" ELSE "else" END "end" ENSURES "ensures" EXTERNAL "external"
%token FALSE "false" FI "fi" FUNCTION "function" IF "if" IMPLEMENTS "implements"
%token IN "in" INHERITS "inherits" INTERFACE "interface" INV "inv"
%token MEASURE "measure" NEW "new" OD "od" OP "op" OR_WORD "or" OUT "out"
%token POSIT "posit" PRAGMA "pragma" PROVE "prove" RELEASE "release"
%token REQUIRES "requires" SKIP "skip" THEN "then" THIS "this" TRUE "true"
%token VAR "var" WHILE "while" WITH "with"
%token ASSIGN ":=" EQUALS "==" NE "/=" LE "<=" GE ">=" AND "/\\" OR "\\/"
%token IFF "<=>" IMPLIES "=>" BOX "[]" POWER "**" MERGE "|||" ABOVE ":>"
%token BELOW "<:" PREPEND "-|" MAPS_TO "|->" OPEN_MAP "{|" CLOSE_MAP "|}"

// In `do S; while c inv I ...`, the `while` starts a loop of its own.
%precedence "while"
%precedence "inv" "measure"

%left "<=>"
%right "=>"
%left '^'
%left "\\/" "or"
%left "/\\" "and"
%precedence '~' '!'
%nonassoc '=' "/="
%nonassoc '<' "<=" '>' ">="
%left '\\'
%left "|-"
%right "-|"
%nonassoc "in"
%left '+' '-'
%left '*' '/' '%'
%left "**"
%precedence '#'

%type <llvm::StringRef> name function_name
%type <std::string> type types
%type <ast::Operation> signature
%type <Header> header
%type <std::vector<ast::Super>> supers
%type <std::vector<ast::Variable>> parameters inputs outputs
%type <Declarator> parameter variable
%type <std::vector<Declarator>> parameter_list variables
%type <ast::Block> block sequence terminated stmt else_part
%type <std::vector<Branch>> branches
%type <ast::Stmt> simple sync_call
%type <ast::Call> send bounds
%type <ast::ExprId> expr value primary reference application target body
%type <ast::ExprId> measure
%type <std::vector<ast::ExprId>> exprs some_exprs values arguments bindings
%type <std::vector<ast::ExprId>> targets some_targets results loop_specs
%type <std::vector<ast::ExprId>> some_loop_specs specs

%%

// After a syntax error the Reader starts again at the next member or declaration.
// So these go into the tree as soon as they are named, and stay there.
start
  : PROGRAM declarations
  | REST_OF_CLASS class_body declarations
  | REST_OF_INTERFACE interface_body declarations
  | EXPRESSION expr { R.Expression = $2; }
  ;

// Declarations.

declarations: %empty | declarations declaration ;

declaration
  : interface_head pragmas "begin" interface_body
  | class_fields class_body
  | "datatype" name type_arguments supertypes pragmas
    { R.P.DataTypes.push_back({$2.str(), @2.Begin}); }
  | "function" function_name parameters ':' type pragmas "==" body
    { R.P.Functions.push_back({$2.str(), @2.Begin, $3, typeNamed($5), $8}); }
  ;

semicolon: %empty | ';' ;
pragmas: %empty | pragmas "pragma" name arguments semicolon ;
type_arguments: %empty | '[' types ']' ;
supertypes: %empty | NAME types { R.expectWord($1, "from", @1); } ;
body: expr { $$ = $1; } | "external" STRING {} ;

name: NAME { $$ = $1; } | "and" { $$ = "and"; } | "or" { $$ = "or"; } ;

// Operators are built in, so a function that overloads one is not looked up.
function_name: name { $$ = $1; } | operator { $$ = "operator"; } ;
operator
  : '~' | '#' | "<=>" | "=>" | '^' | "\\/" | "/\\" | '=' | "/=" | '<' | "<=" | '>'
  | ">=" | '\\' | "|-" {} | "-|" | "in" | '+' | '-' | '*' | '/' | '%' | "**"
  ;

close: "end" { R.close(); } ;

interface_name: "interface" name { R.openInterface($2, @2); } ;

interface_head
  : interface_name parameters
    { THE_INTERFACE.Parameters = $2;
      R.Annotations->attach(THE_INTERFACE, {@1.Last, @2.Last}); }
  | interface_head "inherits" supers
    { llvm::append_range(THE_INTERFACE.Inherits, $3);
      R.Annotations->attach(THE_INTERFACE, @3.Last); }
  ;

interface_body: interface_members close semicolon ;

interface_members
  : %empty
  | interface_members with
  | interface_members "inv" expr { THE_INTERFACE.Specs.push_back($3); }
  | interface_members header
    { Header Head = $2;
      R.Annotations->attach(Head.Op, Head.Ends);
      THE_INTERFACE.Operations.push_back(std::move(Head.Op)); }
  ;

class_name: "class" name { R.openClass($2, @2); } ;

class_head
  : class_name parameters { THE_CLASS.Parameters = $2; }
  | class_head "inherits" supers { llvm::append_range(THE_CLASS.Inherits, $3); }
  | class_head "implements" supers { llvm::append_range(THE_CLASS.Implements, $3); }
  | class_head "contracts" supers
    { for (Super &Use : $3) {
        Use.Contract = true;
        THE_CLASS.Implements.push_back(std::move(Use));
      } }
  ;

class_fields
  : class_head pragmas "begin" { R.Lost.Heads.erase(THE_CLASS.Name); }
  | class_fields "var" variables semicolon { R.declare(THE_CLASS.Fields, $3); }
  | class_fields "var" error semicolon
  ;

class_body: class_members close semicolon ;

class_members
  : %empty
  | class_members with
  | class_members "inv" expr { THE_CLASS.Specs.push_back($3); }
  | class_members method
  ;

with
  : "with" name type_arguments { R.Caller = $2.str(); }
  | "with" "this" { R.Caller.clear(); }
  ;

supers
  : name arguments { $$.push_back({$1.str(), @1.Begin, $2}); }
  | supers ',' name arguments { $$ = $1; $$.push_back({$3.str(), @3.Begin, $4}); }
  ;

header
  : "op" name signature specs pragmas
    { $$ = {$3, {@2.Last, @3.Last, @5.Last}};
      $$.Op.Name = $2.str(); $$.Op.Loc = @2.Begin; $$.Op.Specs = $4; }
  ;

signature
  : %empty {}
  | '(' ')' {}
  | '(' inputs semicolon ')' { $$.Inputs = $2; }
  | '(' semicolon outputs ')' { $$.Outputs = $3; }
  | '(' inputs semicolon outputs ')' { $$.Inputs = $2; $$.Outputs = $4; }
  ;

inputs
  : parameter_list { $$ = R.parameters($1); }
  | "in" parameter_list { $$ = R.parameters($2); }
  ;

outputs: "out" parameter_list { $$ = R.parameters($2); } ;

specs
  : %empty {}
  | specs "requires" expr { $$ = $1; $$.push_back($3); }
  | specs "ensures" expr { $$ = $1; $$.push_back($3); }
  ;

method_head
  : header "==" { THE_CLASS.Methods.push_back(R.method($1)); }
  | method_head "var" variables ';' { R.declare(THE_METHOD.Locals, $3); }
  ;

method
  : method_head block { THE_METHOD.Body = $2; }
  | method_head "external" STRING { THE_METHOD.External = true; }
  ;

parameters
  : %empty {}
  | '(' ')' {}
  | '(' parameter_list ')' { $$ = R.parameters($2); }
  ;

parameter_list
  : parameter { $$.push_back($1); }
  | parameter_list ',' parameter { $$ = $1; $$.push_back($3); }
  ;

parameter
  : name { $$ = {EXPR(Name, $1, @1), @1.Last}; }
  | name ':' type { $$ = {EXPR(Name, $1, @1), @1.Last, $3, @3.Last, {}, @3.Last}; }
  ;

// Only what follows can tell a further name from a further value.
variables
  : variable { $$.push_back($1); }
  | variables ',' variable { $$ = $1; $$.push_back($3); }
  ;

variable
  : value { $$ = {$1, @1.Last, "", 0, {}, @1.Last}; }
  | name ':' type { $$ = {EXPR(Name, $1, @1), @1.Last, $3, @3.Last, {}, @3.Last}; }
  | name ':' type ":=" value
    { $$ = {EXPR(Name, $1, @1), @1.Last, $3, @3.Last, $5, @5.Last}; }
  ;

type
  : name { $$ = $1.str(); }
  | name "[]" { $$ = $1.str() + "[]"; }
  | name '[' ']' { $$ = $1.str() + "[]"; }
  | name '[' types ']' { $$ = $1.str() + "[" + $3 + "]"; }
  | '[' types ']' { $$ = "[" + $2 + "]"; }
  | '`' name { $$ = "`" + $2.str(); }
  ;

types: type { $$ = $1; } | types ',' type { $$ = $1 + ", " + $3; } ;

// Statements.

block: branches terminated { $$ = R.compose($1, $2); } ;

branches
  : %empty {}
  | branches terminated "[]" { $$ = $1; $$.push_back({$2, false, @3.Begin}); }
  | branches terminated "|||" { $$ = $1; $$.push_back({$2, true, @3.Begin}); }
  ;

terminated: sequence { $$ = $1; } | sequence ';' { $$ = $1; } ;

sequence: stmt { $$ = $1; } | sequence ';' stmt { $$ = concat($1, $3); } ;

stmt
  : simple { $$ = R.statement($1, @1, @1.Last); }
  | "begin" block "end" { $$ = $2; }
  | "if" expr "then" block else_part end_if
    { Stmt S = makeStmt(StmtKind::If, {}, $2);
      S.Blocks = {$4, $5};
      $$ = R.statement(std::move(S), @1, {@2.Last, @6.Last}); }
  | "while" expr loop_specs "do" block end_while
    { $$ = R.statement(loop(StmtKind::While, $2, $3, $5), @1,
                       {@2.Last, @3.Last, @6.Last}); }
  | "do" branches sequence loop_specs "while" expr
    { $$ = R.statement(loop(StmtKind::DoWhile, $6, $4, R.compose($2, $3)), @5,
                       @6.Last); }
  | "do" branches sequence ';' "while" expr
    { $$ = R.statement(loop(StmtKind::DoWhile, $6, {}, R.compose($2, $3)), @5,
                       @6.Last); }
  | "do" branches sequence ';' some_loop_specs "while" expr
    { $$ = R.statement(loop(StmtKind::DoWhile, $7, $5, R.compose($2, $3)), @6,
                       @7.Last); }
  // After an error in a test, the closing word must not close something else.
  | "if" error "then" block else_part end_if {}
  | "if" error end_if {}
  | "while" error "do" block end_while {}
  | "while" error end_while {}
  | error {}
  ;

else_part: %empty {} | "else" block { $$ = $2; } ;
end_if: "fi" | "end" ;
end_while: "od" | "end" ;

loop_specs: %empty {} | some_loop_specs { $$ = $1; } ;

some_loop_specs
  : "inv" expr { $$ = {$2}; }
  | "inv" expr measure { $$ = {$2, $3}; }
  | measure { $$ = {$1}; }
  ;

measure
  : "measure" expr NAME function_name
    { R.expectWord($3, "by", @3); $$ = EXPR(Apply, "measure", @1, {$2}); }
  ;

simple
  : "skip" {}
  | "release" { $$.Kind = StmtKind::Release; }
  | "await" expr { $$ = R.await($2, @2); }
  | "posit" expr { $$ = makeStmt(StmtKind::Posit, {}, $2); }
  | "assert" expr { $$ = makeStmt(StmtKind::Assert, {}, $2); }
  | "prove" expr { $$ = makeStmt(StmtKind::Prove, {}, $2); }
  | some_targets ":=" values
    { $$.Kind = StmtKind::Assign; $$.Targets = $1; $$.Values = $3; }
  | '!' send { $$.Kind = StmtKind::Send; $$.Callee = $2; }
  | name '!' send { $$.Kind = StmtKind::Send; $$.Label = $1.str(); $$.Callee = $3; }
  | name '?' { $$.Kind = StmtKind::Get; $$.Label = $1.str(); }
  | name '?' '(' targets ')'
    { $$.Kind = StmtKind::Get; $$.Label = $1.str(); $$.Targets = $4; }
  | application { $$.Kind = StmtKind::Call; $$.Callee = R.selfCall($1); }
  | sync_call { $$ = $1; $$.Kind = StmtKind::Call; }
  | "await" sync_call { $$ = $2; $$.Kind = StmtKind::AwaitCall; }
  ;

send
  : application { $$ = R.selfCall($1); }
  | name bounds '(' exprs ')' { $$ = $2; $$.Method = $1.str(); $$.Arguments = $4; }
  | primary '.' name '(' exprs ')' caller_type
    { $$ = R.callTo($1, $3); $$.Arguments = $5; }
  ;

sync_call
  : name '(' exprs ';' targets ')'
    { $$.Callee.Method = $1.str(); $$.Callee.Arguments = $3; $$.Targets = $5; }
  | name bounds '(' exprs results ')'
    { $$.Callee = $2; $$.Callee.Method = $1.str();
      $$.Callee.Arguments = $4; $$.Targets = $5; }
  | primary '.' name '(' exprs results ')' caller_type
    { $$.Callee = R.callTo($1, $3); $$.Callee.Arguments = $5; $$.Targets = $6; }
  ;

results: %empty {} | ';' targets { $$ = $2; } ;
caller_type: %empty | "as" name ;

bounds
  : ":>" name { $$.Above = $2.str(); }
  | '@' name { $$.Above = $2.str(); }
  | "<:" name { $$.Below = $2.str(); }
  | ":>" name "<:" name { $$.Above = $2.str(); $$.Below = $4.str(); }
  | "<:" name ":>" name { $$.Below = $2.str(); $$.Above = $4.str(); }
  ;

targets: %empty {} | some_targets { $$ = $1; } ;

some_targets
  : target { $$ = {$1}; }
  | some_targets ',' target { $$ = $1; $$.push_back($3); }
  ;

target
  : reference { $$ = $1; }
  | '_' { $$ = EXPR(Data, "_", @1); }
  | '_' "as" type { $$ = EXPR(Data, "_", @1); }
  ;

// Expressions.

values: value { $$ = {$1}; } | values ',' value { $$ = $1; $$.push_back($3); } ;

value: expr { $$ = $1; } | "new" name arguments { $$ = EXPR(New, $2, @1, $3); } ;

arguments: %empty {} | '(' exprs ')' { $$ = $2; } ;
exprs: %empty {} | some_exprs { $$ = $1; } ;

some_exprs
  : expr { $$ = {$1}; }
  | some_exprs ',' expr { $$ = $1; $$.push_back($3); }
  ;

bindings
  : expr "|->" expr { $$ = {$1, $3}; }
  | bindings ',' expr "|->" expr { $$ = concat($1, {$3, $5}); }
  ;

reference
  : name { $$ = EXPR(Name, $1, @1); }
  | name '@' name { $$ = EXPR(Name, $1, @1, {}, $3); }
  ;

application: name '(' exprs ')' { $$ = EXPR(Apply, $1, @1, $3); } ;

// What can be called.
primary
  : reference { $$ = $1; }
  | application { $$ = $1; }
  | "this" { $$ = EXPR(Data, "this", @1); }
  | "caller" { $$ = EXPR(Data, "caller", @1); }
  | primary "as" name { $$ = EXPR(Cast, $3, @1, {$1}); }
  | '(' exprs ')'
    { std::vector<ExprId> Items = $2;
      $$ = Items.size() == 1 ? Items[0] : EXPR(Apply, "()", @1, Items); }
  | '(' "forall" name ':' type ':' expr ')'
    { ExprId Type = EXPR(Data, $5, @5);
      $$ = EXPR(Binder, $2, @2, {Type, $7}, $3); }
  ;

expr
  : primary { $$ = $1; }
  | primary '.' name
    { Expr Object = R.P[$1];
      if (Object.Kind != ExprKind::Name)
        R.error(@2.Begin, "a call needs its arguments, as in 'x.m()'");
      $$ = EXPR(Member, $3, @1, {}, Object.Text); }
  | name '?' { $$ = EXPR(Replied, $1, @1); }
  | "true" { $$ = makeBool(R.P, true, @1.Begin); }
  | "false" { $$ = makeBool(R.P, false, @1.Begin); }
  | INT { $$ = R.integer($1, @1); }
  | TIME { $$ = R.time($1, @1); }
  | STRING { $$ = EXPR(Data, $1, @1); }
  | DATA { $$ = EXPR(Data, $1, @1); }
  | "[]" { $$ = EXPR(Apply, "[]", @1); }
  | '[' exprs ']' { $$ = EXPR(Apply, "[]", @1, $2); }
  | '{' exprs '}' { $$ = EXPR(Apply, "{}", @1, $2); }
  | '{' name ':' expr '|' expr '}' { $$ = EXPR(Binder, "{}", @1, {$4, $6}, $2); }
  | "{|" "|}" { $$ = EXPR(Apply, "{||}", @1); }
  | "{|" bindings "|}" { $$ = EXPR(Apply, "{||}", @1, $2); }
  | "if" expr "then" expr "else" expr end_if { $$ = makeConditional(R.P, $2, $4, $6); }
  | '~' expr { $$ = makeUnary(R.P, Operator::Not, $2); }
  | '!' expr { $$ = makeUnary(R.P, Operator::Not, $2); }
  | '-' expr %prec '#' { $$ = R.negate($2, @1); }
  | '#' expr { $$ = EXPR(Apply, "#", @1, {$2}); }
  | expr "<=>" expr { $$ = BINARY(Iff, $1, $3); }
  | expr "=>" expr { $$ = BINARY(Implies, $1, $3); }
  | expr '^' expr { $$ = BINARY(Xor, $1, $3); }
  | expr "\\/" expr { $$ = BINARY(Or, $1, $3); }
  | expr "or" expr { $$ = BINARY(Or, $1, $3); }
  | expr "/\\" expr { $$ = BINARY(And, $1, $3); }
  | expr "and" expr { $$ = BINARY(And, $1, $3); }
  | expr '=' expr { $$ = BINARY(Equal, $1, $3); }
  | expr "/=" expr { $$ = BINARY(NotEqual, $1, $3); }
  | expr '<' expr { $$ = BINARY(Less, $1, $3); }
  | expr "<=" expr { $$ = BINARY(LessEqual, $1, $3); }
  | expr '>' expr { $$ = BINARY(Greater, $1, $3); }
  | expr ">=" expr { $$ = BINARY(GreaterEqual, $1, $3); }
  | expr '+' expr { $$ = BINARY(Add, $1, $3); }
  | expr '-' expr { $$ = BINARY(Subtract, $1, $3); }
  | expr '*' expr { $$ = BINARY(Multiply, $1, $3); }
  | expr '/' expr { $$ = BINARY(Divide, $1, $3); }
  | expr '%' expr { $$ = BINARY(Remainder, $1, $3); }
  | expr "**" expr { $$ = BINARY(Power, $1, $3); }
  | expr '\\' expr { $$ = EXPR(Apply, "\\", @1, {$1, $3}); }
  | expr "|-" expr { $$ = EXPR(Apply, $2, @1, {$1, $3}); }
  | expr "-|" expr { $$ = EXPR(Apply, "-|", @1, {$1, $3}); }
  | expr "in" expr { $$ = EXPR(Apply, "in", @1, {$1, $3}); }
  ;
