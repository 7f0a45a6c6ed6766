// The grammar of `.cast`: one declaration or statement a line.

%require "3.6"
%language "c++"
%expect 0
%define api.namespace {creol::ast}
%define api.parser.class {CastParser}
%define api.value.type variant
%define api.value.automove
%define api.token.constructor
%define parse.error detailed
%parse-param {CastReader &Reader}

%code requires {
#include "CastReader.h"
}

%code provides {
namespace creol::ast {
CastParser::symbol_type nextCastToken(CastReader &Reader, size_t StackSize);
}
}

%code {
#include "creol/AST/Build.h"

#define yylex() nextCastToken(Reader, yystack_.size())
#define P Reader.P
#define BINARY(Op, Left, Right) makeBinary(P, Operator::Op, Left, Right)

void creol::ast::CastParser::error(const std::string &Message) {
  Reader.error(Message);
}
}

%token <std::string> NAME "name" STRING "string"
%token <int64_t> INT "number"
%token <bool> BOOL "boolean"
%token <SourceLoc> AT "@line:column" PLACE "<line:column>"
%token EOL "end of line" ASSIGN ":=" ARROW "->" DOTS ".." OPEN_END "..inf"
%token AND "/\\" OR "\\/" NE "/=" LE "<=" GE ">=" IFF "<=>" IMPLIES "=>"
%token POWER "**"
// The scanner takes the keywords from here, IF to WHILE.
%token IF "if" THEN "then" ELSE "else" END "end" THIS "this"
%token ASSERT "assert" ASSUME_ENABLED "assume-enabled" ASSUMPTION "assumption"
%token AWAIT "await" AWAIT_CALL "await-call" BEHAVIOR "behavior" BRANCH "branch"
%token CALL "call" CAST "cast" CHOICE "choice" CHOOSE "choose" CLASS "class"
%token CONST "const" DATATYPE "datatype" DO_WHILE "do-while" FUNCTION "function"
%token GAP "gap" IMPLEMENTS "implements" IN "in" INHERITS "inherits"
%token INTERFACE "interface" INVARIANT "invariant" LABELS "labels" MERGE "merge"
%token METHOD "method" OBJECT "object" OP "op" OUT "out" PARAMETER "parameter"
%token POSIT "posit" PROVE "prove" RELEASE "release" SKIP "skip" SOURCE "source"
%token SPEC "spec" UNIT "unit" VAR "var" WHEN "when" WHILE "while"

%left '^' "<=>" "=>"
%left "\\/"
%left "/\\"
%left '=' "/=" '<' "<=" '>' ">="
%left '+' '-'
%left '*' '/' '%'
%left "**"
%precedence '~'

%type <Interface> interface
%type <Operation> operation_head operation
%type <Class> class
%type <Method> method
%type <Function> function
%type <Variable> variable
%type <Type> type
%type <Super> super
%type <Invariant> invariant
%type <Block> block otherwise
%type <Stmt> stmt simple if_head loop branches guarded
%type <StmtKind> loop_word test_word call_word branch_word
%type <Call> call receiver
%type <ExprId> expr target spec value
%type <std::vector<ExprId>> exprs arguments targets outputs
%type <std::string> optional_name
%type <std::vector<std::string>> names
%type <SourceLoc> place
%type <Trailer> trailer
%type <std::vector<Attribute>> attributes
%type <Attribute::Payload> payload

%%

file: version source declarations ;

version: "cast" INT NAME EOL { Reader.setHeader($2, $3); } ;
source: "source" STRING EOL { P.Source = Reader.Diags.addFile($2); } ;

declarations: %empty | declarations declaration EOL ;

declaration
  : "assume-enabled" { P.AssumeEnabled = true; }
  | "unit" NAME { Reader.setUnit($2); }
  | "const" NAME '=' INT AT { P.Constants.push_back({$2, $5, $4}); }
  | "datatype" NAME AT { P.DataTypes.push_back({$2, $3}); }
  | function '}' { P.Functions.push_back($1); }
  | interface '}' { P.Interfaces.push_back($1); }
  | class '}' { P.Classes.push_back($1); }
  | "object" NAME '=' NAME arguments trailer
    { P.Objects.push_back(Reader.finish(Object{$2, {}, $4, $5, {}}, $6)); }
  | invariant { P.SystemInvariants.push_back($1); }
  ;

function
  : "function" STRING type value AT '{' EOL { $$ = {$2, $5, {}, $3, $4}; }
  | function "in" variable { $$ = $1; Reader.addParameter($$.Inputs, $3); }
  ;

interface
  : "interface" NAME AT '{' EOL { $$.Name = $2; $$.Loc = $3; }
  | interface "parameter" variable
    { $$ = $1; Reader.addParameter($$.Parameters, $3); }
  | interface "inherits" super { $$ = $1; $$.Inherits.push_back($3); }
  | interface "behavior" STRING STRING AT EOL
    { $$ = $1; $$.Drawn = Behavior{$3, $4, $5}; }
  | interface spec { $$ = $1; $$.Specs.push_back($2); }
  | interface operation_head EOL { $$ = $1; $$.Operations.push_back($2); }
  | interface operation '}' EOL { $$ = $1; $$.Operations.push_back($2); }
  ;

operation_head
  : "op" NAME trailer { $$ = Reader.finish(Operation(), $3); $$.Name = $2; }
  ;

operation
  : operation_head '{' EOL { $$ = $1; }
  | operation "in" variable { $$ = $1; Reader.addParameter($$.Inputs, $3); }
  | operation "out" variable { $$ = $1; Reader.addParameter($$.Outputs, $3); }
  | operation spec { $$ = $1; $$.Specs.push_back($2); }
  ;

class
  : "class" NAME AT '{' EOL { $$.Name = $2; $$.Loc = $3; }
  | class "parameter" variable
    { $$ = $1; Reader.addParameter($$.Parameters, $3); }
  | class "inherits" super { $$ = $1; $$.Inherits.push_back($3); }
  | class "implements" super { $$ = $1; $$.Implements.push_back($3); }
  | class "var" variable { $$ = $1; $$.Fields.push_back($3); }
  | class spec { $$ = $1; $$.Specs.push_back($2); }
  | class invariant EOL { $$ = $1; $$.Invariants.push_back($2); }
  | class "assumption" STRING AT EOL
    { $$ = $1; $$.Assumptions.push_back({$4, $3}); }
  | class "gap" STRING AT EOL { $$ = $1; $$.Gaps.push_back({$4, $3}); }
  | class method block '}' EOL
    { $$ = $1; $$.Methods.push_back($2); $$.Methods.back().Body = $3; }
  ;

method
  : "method" NAME trailer '{' EOL
    { $$ = Reader.finish(Method(), $3); $$.Name = $2; }
  | method "in" variable { $$ = $1; Reader.addParameter($$.Inputs, $3); }
  | method "out" variable { $$ = $1; Reader.addParameter($$.Outputs, $3); }
  | method "var" variable { $$ = $1; $$.Locals.push_back($3); }
  | method "labels" names EOL { $$ = $1; $$.Labels = $3; }
  | method spec { $$ = $1; $$.Specs.push_back($2); }
  ;

variable
  : NAME type value trailer EOL
    { $$ = Reader.finish(Variable{$1, {}, $2, {}, $3}, $4); }
  ;

type: ':' NAME { $$ = typeNamed($2); } | ':' STRING { $$ = Reader.type($2); } ;
value: %empty {} | ":=" expr { $$ = $2; } ;

super
  : NAME trailer EOL { $$ = Reader.finish(Super{$1, {}, {}}, $2); }
  | NAME arguments trailer EOL { $$ = Reader.finish(Super{$1, {}, $2}, $3); }
  ;

spec: "spec" expr EOL { $$ = $2; } ;
invariant: "invariant" STRING ':' expr { $$ = {$2, $4}; } ;

names
  : NAME { $$.push_back($1); }
  | names ',' NAME { $$ = $1; $$.push_back($3); }
  ;

trailer
  : AT { $$.Loc = $1; }
  | '[' attributes ']' AT { $$ = {$2, $4}; }
  ;

attributes
  : NAME payload { $$.push_back({$1, $2}); }
  | attributes ',' NAME payload { $$ = $1; $$.push_back({$3, $4}); }
  ;

payload
  : %empty {}
  | INT { $$ = $1; }
  | INT ".." INT { $$ = Range{$1, $3}; }
  | INT "..inf" { $$ = Range{$1, Range::Infinity}; }
  | NAME { $$ = $1; }
  | STRING { $$ = Attribute::Quoted{$1}; }
  ;

// Statements.

block
  : %empty {}
  | block stmt EOL { $$ = $1; $$.push_back(P.Stmts.add($2)); }
  ;

stmt
  : simple trailer { $$ = Reader.finish($1, $2); }
  | if_head block '}' otherwise { $$ = $1; $$.Blocks = {$2, $4}; }
  | loop block '}' { $$ = $1; $$.Blocks.push_back($2); }
  | branches '}' { $$ = $1; }
  | guarded '}' { $$ = $1; }
  ;

simple
  : "skip" {}
  | "release" { $$.Kind = StmtKind::Release; }
  | test_word expr { $$ = makeStmt($1, {}, $2); }
  | targets ":=" exprs
    { $$.Kind = StmtKind::Assign; $$.Targets = $1; $$.Values = $3; }
  | optional_name '!' call
    { $$.Kind = StmtKind::Send; $$.Label = $1; $$.Callee = $3; }
  | NAME '?' outputs { $$.Kind = StmtKind::Get; $$.Label = $1; $$.Targets = $3; }
  | call_word call outputs { $$.Kind = $1; $$.Callee = $2; $$.Targets = $3; }
  ;

test_word
  : "await" { $$ = StmtKind::Await; }
  | "assert" { $$ = StmtKind::Assert; }
  | "posit" { $$ = StmtKind::Posit; }
  | "prove" { $$ = StmtKind::Prove; }
  ;

call_word
  : "call" { $$ = StmtKind::Call; }
  | "await-call" { $$ = StmtKind::AwaitCall; }
  ;

loop_word
  : "while" { $$ = StmtKind::While; }
  | "do-while" { $$ = StmtKind::DoWhile; }
  ;

branch_word
  : "choice" { $$ = StmtKind::Choice; }
  | "merge" { $$ = StmtKind::Merge; }
  ;

if_head
  : "if" expr trailer '{' EOL
    { $$ = Reader.finish(makeStmt(StmtKind::If, {}, $2), $3); }
  ;

otherwise: %empty {} | "else" '{' EOL block '}' { $$ = $4; } ;

loop
  : loop_word expr trailer '{' EOL { $$ = Reader.finish(makeStmt($1, {}, $2), $3); }
  | loop spec { $$ = $1; $$.Values.push_back($2); }
  ;

branches
  : branch_word trailer '{' EOL "branch" '{' EOL block '}' EOL
    { $$ = Reader.finish(makeStmt($1, {}), $2); $$.Blocks.push_back($8); }
  | branches "branch" '{' EOL block '}' EOL { $$ = $1; $$.Blocks.push_back($5); }
  ;

guarded
  : "choose" trailer '{' EOL "when" expr '{' EOL block '}' EOL
    { $$.Kind = StmtKind::Choose;
      $$.Values.push_back($6);
      $$.Blocks.push_back($9);
      $$ = Reader.finish(std::move($$), $2); }
  | guarded "when" expr '{' EOL block '}' EOL
    { $$ = $1;
      $$.Values.push_back($3);
      $$.Blocks.push_back($6);
      Reader.place($$.Values.back(), $$.Loc); }
  ;

call: receiver '.' NAME arguments { $$ = $1; $$.Method = $3; $$.Arguments = $4; } ;

receiver
  : "this" {}
  | NAME { $$.To = Receiver::Known; $$.Object = $1; }
  | STRING { $$.To = Receiver::Other; $$.Object = $1; }
  | '(' expr ')' { $$.To = Receiver::Other; $$.Target = $2; }
  ;

optional_name: %empty {} | NAME { $$ = $1; } ;
outputs: %empty {} | "->" targets { $$ = $2; } ;

targets
  : target { $$.push_back($1); }
  | targets ',' target { $$ = $1; $$.push_back($3); }
  ;

// Expressions.

target
  : NAME place { $$ = Reader.name($1, $2); }
  | NAME STRING optional_name place { $$ = Reader.form($1, $2, $3, {}, $4); }
  ;

expr
  : target { $$ = $1; }
  | BOOL { $$ = makeBool(P, $1, {}); }
  | INT { $$ = makeInt(P, $1, {}); }
  | NAME '?' place { $$ = makeExpr(P, ExprKind::Replied, $1, $3); }
  | NAME '.' NAME place { $$ = makeExpr(P, ExprKind::Member, $3, $4, {}, $1); }
  | NAME STRING optional_name arguments place
    { $$ = Reader.form($1, $2, $3, $4, $5); }
  | '(' expr ')' { $$ = $2; }
  | "if" expr "then" expr "else" expr "end" { $$ = makeConditional(P, $2, $4, $6); }
  | '~' expr { $$ = makeUnary(P, Operator::Not, $2); }
  | '-' expr %prec '~' { $$ = makeUnary(P, Operator::Negate, $2); }
  | expr '^' expr { $$ = BINARY(Xor, $1, $3); }
  | expr "<=>" expr { $$ = BINARY(Iff, $1, $3); }
  | expr "=>" expr { $$ = BINARY(Implies, $1, $3); }
  | expr "\\/" expr { $$ = BINARY(Or, $1, $3); }
  | expr "/\\" expr { $$ = BINARY(And, $1, $3); }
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
  ;

place: %empty {} | PLACE { $$ = $1; } ;
arguments: '(' ')' {} | '(' exprs ')' { $$ = $2; } ;

exprs
  : expr { $$.push_back($1); }
  | exprs ',' expr { $$ = $1; $$.push_back($3); }
  ;
