// The one grammar behind `.cta`, `.xta`, the labels of XML files and queries.
// The scanner's first token says which of them to read.

%require "3.6"
%language "c++"
%expect 0
%define api.namespace {creol::cta}
%define api.parser.class {Grammar}
%define api.token.constructor
%define api.token.prefix {TOK_}
%define api.value.type variant
%define api.value.automove
%define api.location.type {creol::SourceLoc}
%define parse.error custom
%locations
%parse-param {Scanner &Tokens} {ParseActions &B}

%code requires {
#include "Syntax/Actions.h"

namespace creol::cta {
class Scanner;
}
}

%code {
#include "Syntax/Scanner.h"

// A construct stands where its first symbol does.
#define YYLLOC_DEFAULT(Current, Rhs, N) (Current) = YYRHSLOC(Rhs, (N) ? 1 : 0)
// The scanner ends the input once too much is open.
#define yylex() Tokens.next(yystack_.size())

template <typename T> static std::vector<T> append(std::vector<T> List, T Item) {
  List.push_back(std::move(Item));
  return List;
}
}

%token END 0 "the end of the text"
// START_LOCALS to START_RATE are in the order of LabelKind.
%token START_FILE START_LOCALS START_PARAMETERS START_SELECT START_CONDITION
%token START_SYNC START_UPDATES START_RATE START_FORMULA START_LEADS_TO
%token <std::string> NAME "a name" REAL "a fraction" STRING "a string"
%token <std::string> FORMULA "a formula"
%token <int64_t> NUMBER "a number"
%token <Operator> COMPOUND "an assignment"
// The scanner takes ASSERT to XOR as keywords everywhere, spelt as here.
%token ASSERT "'assert'" ASSIGN "'assign'" BOOL "'bool'" BROADCAST "'broadcast'"
%token CHAN "'chan'" CLOCK "'clock'" COMMIT "'commit'" CONST "'const'" DO "'do'"
%token DOUBLE "'double'" ELSE "'else'" EXISTS "'exists'" FALSE "'false'"
%token FOR "'for'" FORALL "'forall'" GUARD "'guard'" IF "'if'" INIT "'init'"
%token INT "'int'" META "'meta'" PROCESS "'process'"
%token RETURN "'return'" SCALAR "'scalar'" SELECT "'select'" STATE "'state'"
%token STRING_TYPE "'string'" STRUCT "'struct'" SUM "'sum'" SYNC "'sync'"
%token SYSTEM "'system'" TRANS "'trans'" TRUE "'true'" TYPEDEF "'typedef'"
%token URGENT "'urgent'" VOID "'void'" WHILE "'while'"
%token AND_WORD "'and'" IMPLY "'imply'" NOT_WORD "'not'" OR_WORD "'or'" XOR "'xor'"
%token QUERY "'query'" HYBRID_CLOCK "'hybrid clock'" CHAN_PRIORITY "'chan priority'"
%token ARROW "'->'" GAME_ARROW "'-u->'" ATTRIBUTES "'[['" PRIME "a prime"
%token AND "'&&'" OR "'||'" EQ "'=='" NE "'!='" LE "'<='" GE "'>='"
%token MIN "'<?'" MAX "'>?'" SHL "'<<'" SHR "'>>'" POWER "'**'"
%token INCREMENT "'++'" DECREMENT "'--'" LEADS_TO "'-->'"

%type <ExprId> expr condition initializer element initial
%type <std::vector<ExprId>> exprs arguments elements rate
%type <ExprKind> quantifier
%type <TypeId> type unnamed_type
%type <Qualifiers> qualifiers
%type <Dimension> dimension
%type <std::vector<Dimension>> dimensions
%type <Variable> parameter binding
%type <Declarator> declarator
%type <std::vector<Declarator>> declarators
%type <std::vector<Variable>> variables typedefs fields parameters parameter_list
%type <std::vector<Variable>> parameters_or_none bindings
%type <std::vector<Decl>> declaration locals
%type <StmtId> statement block
%type <std::vector<StmtId>> statements
%type <Direction> direction
%type <ChannelPriority> priority
%type <std::vector<ChannelPriority>> priorities
%type <Attribute> attribute
%type <std::vector<Attribute>> attributes attribute_list
%type <Point> point
%type <std::vector<Point>> points
%type <int64_t> integer
%type <std::string> query_name location_name
%type <Location> location_labels
%type <bool> arrow

%precedence THEN
%precedence ELSE
%precedence QUANTIFIER
%right '=' COMPOUND
%right '?'
%left OR OR_WORD XOR IMPLY
%left AND AND_WORD
%left '|'
%left '^'
%left '&'
%left EQ NE
%left '<' LE GE '>'
%left MIN MAX
%left SHL SHR
%left '+' '-'
%left '*' '/' '%'
%left POWER
%precedence PREFIX
%precedence INCREMENT DECREMENT '[' '.' PRIME

%%

start:
  START_FILE items
| START_LOCALS locals                 { B.Result.Decls = $2; }
| START_PARAMETERS parameters_or_none { B.Result.Variables = $2; }
| START_SELECT
| START_SELECT bindings end           { B.Result.Variables = $2; }
| START_CONDITION
| START_CONDITION condition end       { B.Result.Value = $2; }
| START_SYNC
| START_SYNC expr direction end       { B.Result.Value = $2; B.Result.Sync = $3; }
| START_UPDATES
| START_UPDATES exprs end             { B.Result.Values = $2; }
| START_RATE
| START_RATE rate end                 { B.Result.Values = $2; }
| START_FORMULA formula end
| START_LEADS_TO expr LEADS_TO expr end
                                      { B.formula(@2, "-->", $2, {});
                                        B.Formula.Consequent = $4; }
;

end: %empty | end ';' ;

// The top level

items: %empty | items item ;

item:
  ';'
| NAME NUMBER                       { if (!B.version(@1, $1, @2, $2)) YYABORT; }
| NAME STRING ';'                   { B.directive(@1, $1, $2); }
| declaration                       { B.addDeclarations($1); }
| template
| NAME '=' NAME '(' arguments ')' ';'
                                    { B.M.Instances.push_back({$1, @1, {}, $3, $5}); }
| NAME parameter_list '=' NAME '(' arguments ')' ';'
                                    { B.M.Instances.push_back({$1, @1, $2, $4, $6}); }
| system processes ';'
| CHAN_PRIORITY priorities ';'      { B.M.ChannelPriorities.push_back($2); }
| QUERY query_name attributes ';'   { B.addQuery(@1, $2, $3, @1, ""); }
| QUERY query_name attributes FORMULA
                                    { B.addQuery(@1, $2, $3, @4, $4); }
| QUERY query_name attributes STRING ';'
                                    { B.addQuery(@1, $2, $3, @4, $4); }
| error ';'                         { yyerrok; }
| error '}'
;

system: SYSTEM { B.beginSystem(@1); } ;

processes:
  NAME               { B.M.System.push_back({$1, @1, false}); }
| processes ',' NAME { B.M.System.push_back({$3, @3, false}); }
| processes '<' NAME { B.M.System.push_back({$3, @3, true}); }
;

priorities:
  priority                { $$ = {$1}; }
| priorities ',' priority { $$ = append($1, $3); }
| priorities '<' priority { $$ = append($1, $3); $$.back().Higher = true; }
;

priority:
  NAME                  { $$ = B.priority(@1, $1); }
| priority '[' expr ']' { $$ = B.priority($1, $3); }
;

query_name: %empty {} | NAME { $$ = $1; } ;

// `A`, `E`, `sup` and `inf` are names everywhere else.
formula:
  NAME '[' ']' expr           { B.formula(@1, $1 + "[]", $4, {}); }
| NAME '<' '>' expr           { B.formula(@1, $1 + "<>", $4, {}); }
| NAME ':' exprs              { B.formula(@1, $1, {}, $3); }
| NAME '{' expr '}' ':' exprs { B.formula(@1, $1, $3, $6); }
;

// Templates

template:
  template_head '{' template_body '}'
| template_head '{' '}'               { B.addLocation(@2, "_0", {}, {}); }
;

template_head:
  PROCESS NAME parameter_list attributes { B.beginTemplate(@1, @2, $2, $3, $4); }
| PROCESS NAME attributes                { B.beginTemplate(@1, @2, $2, {}, $3); }
;

template_body:
  locals STATE locations ';' marks initial_mark edges_or_none
                                         { B.current().Locals = $1; }
;

locations: location | locations ',' location ;

location:
  location_name location_labels attributes { B.addLocation(@1, $1, $2, $3); }
| error                                    { B.lostLocations(); }
;

// UPPAAL's XML lets a location have these keywords as its name.
location_name:
  NAME        { $$ = $1; }
| ASSERT      { $$ = "assert"; }
| DO          { $$ = "do"; }
| ELSE        { $$ = "else"; }
| FOR         { $$ = "for"; }
| IF          { $$ = "if"; }
| META        { $$ = "meta"; }
| RETURN      { $$ = "return"; }
| SELECT      { $$ = "select"; }
| STRING_TYPE { $$ = "string"; }
| STRUCT      { $$ = "struct"; }
| TYPEDEF     { $$ = "typedef"; }
| WHILE       { $$ = "while"; }
| XOR         { $$ = "xor"; }
;

location_labels:
  %empty                     {}
| '{' condition '}'          { $$ = B.locationLabels($2, {}); }
| '{' condition ';' rate '}' { $$ = B.locationLabels($2, $4); }
| '{' ';' rate '}'           { $$ = B.locationLabels({}, $3); }
| '{' error '}'              {}
;

condition:
  expr               { $$ = $1; }
| condition ',' expr { $$ = $1; B.oldSyntax(@2, "'&&' between conditions"); }
;

rate: expr { $$ = {$1}; } | expr ':' expr { $$ = {$1, $3}; } ;

marks:
  %empty
| marks COMMIT committed ';'
| marks URGENT urgent ';'
| marks NAME branchpoints ';' { B.expectWord(@2, $2, "branchpoint"); }
;

committed:
  location_name               { B.mark(@1, $1, Urgency::Committed); }
| committed ',' location_name { B.mark(@3, $3, Urgency::Committed); }
;

urgent:
  location_name            { B.mark(@1, $1, Urgency::Urgent); }
| urgent ',' location_name { B.mark(@3, $3, Urgency::Urgent); }
;

branchpoints: branchpoint | branchpoints ',' branchpoint ;

branchpoint: NAME attributes { B.addLocation(@1, $1, {}, $2).Branchpoint = true; } ;

initial_mark:
  INIT location_name ';' { B.current().Initial = B.findLocation(@2, $2); }
| error
;

edges_or_none: %empty | TRANS edges ';' | edges_or_none ';' ;

edges: edge | edges ',' edge ;

edge:
  edge_head '{' labels '}' attributes { B.endEdge($5); }
| error '}' attributes
;

edge_head:
  location_name arrow location_name
                      { B.beginEdge(@1, B.findLocation(@1, $1), @3, $3).Controllable = $2; }
| arrow location_name { B.beginEdge(@1, B.previousSource(@1), @2, $2).Controllable = $1; }
;

arrow: ARROW { $$ = true; } | GAME_ARROW { $$ = false; } ;

labels: %empty | labels label ';' | labels ';' | labels error ';' ;

label:
  SELECT bindings     { B.label(@1, "select").Selects = $2; }
| GUARD condition     { B.label(@1, "guard").Guard = $2; }
| SYNC expr direction { Edge &E = B.label(@1, "sync"); E.Channel = $2; E.Sync = $3; }
| ASSIGN exprs        { B.label(@1, "assign").Updates = $2; }
| NAME expr           { B.expectWord(@1, $1, "probability");
                        B.label(@1, "probability").Probability = $2; }
;

direction: '!' { $$ = Direction::Send; } | '?' { $$ = Direction::Receive; } ;

// Attributes

attributes: %empty {} | ATTRIBUTES attribute_list ']' ']' { $$ = $2; } ;

attribute_list:
  attribute                    { $$ = {$1}; }
| attribute_list ',' attribute { $$ = append($1, $3); }
;

attribute:
  NAME                    { $$ = {$1, @1, std::monostate()}; }
| NAME '=' integer        { $$ = {$1, @1, $3}; }
| NAME '=' STRING         { $$ = {$1, @1, $3}; }
| NAME '=' point          { $$ = {$1, @1, $3}; }
| NAME '=' '{' points '}' { $$ = {$1, @1, $4}; }
;

points: point { $$ = {$1}; } | points ',' point { $$ = append($1, $3); } ;

point: '(' integer ',' integer ')' { $$ = B.point(@1, $2, $4); } ;

integer: NUMBER { $$ = $1; } | '-' NUMBER { $$ = -$2; } ;

// Declarations

locals:
  %empty             {}
| locals declaration { $$ = $1; for (Decl &D : $2) $$.push_back(std::move(D)); }
| locals ';'         { $$ = $1; }
| locals error ';'   { $$ = $1; }
;

declaration:
  variables                      { $$ = B.declare(@1, DeclKind::Variable, $1); }
| typedefs                       { $$ = B.declare(@1, DeclKind::Typedef, $1); }
| type NAME parameter_list block { $$ = B.function(@1, {$2, @2, $1}, $3, $4); }
;

variables: type declarators ';' { $$ = B.variables($1, $2); } ;

typedefs: TYPEDEF variables { $$ = B.uninitialized($2, "a type"); } ;

declarators:
  declarator                 { $$ = {$1}; }
| declarators ',' declarator { $$ = append($1, $3); }
;

declarator: NAME dimensions initial { $$ = {$1, @1, $2, $3}; } ;

dimensions: %empty {} | dimensions dimension { $$ = append($1, $2); } ;

dimension:
  '[' expr ']'         { $$ = {@1, $2, {}}; }
| '[' unnamed_type ']' { $$ = {@1, {}, $2}; }
;

initial: %empty {} | '=' initializer { $$ = $2; } ;

initializer:
  expr             { $$ = $1; }
| '{' elements '}' { $$ = B.node(@1, ExprKind::List, $2); }
;

elements: element { $$ = {$1}; } | elements ',' element { $$ = append($1, $3); } ;

element:
  initializer          { $$ = $1; }
| NAME ':' initializer { $$ = B.node(@1, ExprKind::Field, {$3}, $1); }
;

parameter_list: '(' parameters_or_none ')' { $$ = $2; } | '(' error ')' {} ;

parameters_or_none: %empty {} | parameters { $$ = $1; } ;

parameters:
  parameter                { $$ = {$1}; }
| parameters ',' parameter { $$ = append($1, $3); }
| parameters ';'           { $$ = $1; B.oldSyntax(@2, "',' between parameters"); }
;

parameter:
  type NAME dimensions     { $$ = B.variable($1, {$2, @2, $3, {}}); }
| type '&' NAME dimensions { $$ = B.variable($1, {$3, @3, $4, {}});
                             $$.ByReference = true; }
;

bindings: binding { $$ = {$1}; } | bindings ',' binding { $$ = append($1, $3); } ;

binding: NAME ':' type { $$ = {$1, @1, $3}; } ;

// Types

type:
  NAME                    { $$ = B.namedType(@1, $1); }
| unnamed_type            { $$ = $1; }
| qualifiers NAME         { $$ = B.qualify(B.namedType(@2, $2), $1); }
| qualifiers unnamed_type { $$ = B.qualify($2, $1); }
;

qualifiers:
  CONST            { $$.Const = true; }
| META             { $$.Meta = true; }
| URGENT           { $$.Urgent = true; }
| BROADCAST        { $$.Broadcast = true; }
| URGENT BROADCAST { $$.Urgent = $$.Broadcast = true; }
;

unnamed_type:
  VOID                      { $$ = B.type(@1, TypeKind::Void); }
| BOOL                      { $$ = B.type(@1, TypeKind::Bool); }
| INT                       { $$ = B.type(@1, TypeKind::Int); }
| INT '[' expr ',' expr ']' { $$ = B.rangeType(@1, $3, $5); }
| SCALAR '[' expr ']'       { $$ = B.scalarType(@1, $3); }
| CLOCK                     { $$ = B.type(@1, TypeKind::Clock); }
| HYBRID_CLOCK              { $$ = B.type(@1, TypeKind::Clock);
                              B.M.Types[$$].Hybrid = true; }
| CHAN                      { $$ = B.type(@1, TypeKind::Channel); }
| DOUBLE                    { $$ = B.type(@1, TypeKind::Double); }
| STRING_TYPE               { $$ = B.type(@1, TypeKind::String); }
| STRUCT '{' fields '}'     { $$ = B.structType(@1, B.uninitialized($3, "a field")); }
;

fields:
  variables        { $$ = $1; }
| fields variables { $$ = $1; for (Variable &V : $2) $$.push_back(std::move(V)); }
;

// Statements

block:
  '{' statements '}'       { $$ = B.statement(@1, StmtKind::Block, {}, $2); }
| '{' statements error '}' { $$ = B.statement(@1, StmtKind::Block, {}, $2); }
;

statements:
  %empty               {}
| statements variables { $$ = B.declareIn($1, StmtKind::Declare, $2); }
| statements typedefs  { $$ = B.declareIn($1, StmtKind::Typedef, $2); }
| statements statement { $$ = append($1, $2); }
| statements error ';' { $$ = $1; yyerrok; }
;

statement:
  block                         { $$ = $1; }
| ';'                           { $$ = B.statement(@1, StmtKind::Block, {}, {}); }
| expr ';'                      { $$ = B.statement(@1, StmtKind::Eval, $1, {}); }
| RETURN ';'                    { $$ = B.statement(@1, StmtKind::Return, {}, {}); }
| RETURN expr ';'               { $$ = B.statement(@1, StmtKind::Return, $2, {}); }
| ASSERT expr ';'               { $$ = B.statement(@1, StmtKind::Assert, $2, {}); }
| IF '(' exprs ')' statement %prec THEN
                                { $$ = B.statement(@1, StmtKind::If, B.comma($3), {$5}); }
| IF '(' exprs ')' statement ELSE statement
                                { $$ = B.statement(@1, StmtKind::If, B.comma($3), {$5, $7}); }
| WHILE '(' exprs ')' statement { $$ = B.statement(@1, StmtKind::While, B.comma($3), {$5}); }
| DO statement WHILE '(' exprs ')' ';'
                                { $$ = B.statement(@1, StmtKind::DoWhile, B.comma($5), {$2}); }
| FOR '(' exprs ';' exprs ';' exprs ')' statement
                                { $$ = B.statement(@1, StmtKind::For, B.comma($5), {$9});
                                  B.M.Stmts[$$].Start = $3;
                                  B.M.Stmts[$$].Step = $7; }
| FOR '(' binding ')' statement { $$ = B.statement(@1, StmtKind::ForEach, {}, {$5});
                                  B.M.Stmts[$$].Var = $3; }
;

// Expressions

exprs: expr { $$ = {$1}; } | exprs ',' expr { $$ = append($1, $3); } ;

arguments: %empty {} | exprs { $$ = $1; } ;

quantifier:
  FORALL { $$ = ExprKind::Forall; }
| EXISTS { $$ = ExprKind::Exists; }
| SUM    { $$ = ExprKind::Sum; }
;

expr:
  NUMBER                      { $$ = B.literal(@1, ExprKind::Int, $1); }
| TRUE                        { $$ = B.literal(@1, ExprKind::Bool, 1); }
| FALSE                       { $$ = B.literal(@1, ExprKind::Bool, 0); }
| REAL                        { $$ = B.node(@1, ExprKind::Real, {}, $1); }
| STRING                      { $$ = B.node(@1, ExprKind::String, {}, $1); }
| NAME                        { $$ = B.name(@1, $1); }
| NAME '(' arguments ')'      { $$ = B.node(@1, ExprKind::Call, $3, $1); }
| '(' expr ')'                { $$ = $2; }
| expr '[' expr ']'           { $$ = B.node(@1, ExprKind::Subscript, {$1, $3}); }
| expr '.' location_name      { $$ = B.node(@3, ExprKind::Member, {$1}, $3); }
| expr '.' location_name '(' arguments ')'
                              { $$ = B.memberCall(@3, $1, $3, $5); }
| expr PRIME                  { $$ = B.node(@1, ExprKind::Rate, {$1}); }
| expr INCREMENT              { $$ = B.unary(@2, Operator::PostIncrement, $1); }
| expr DECREMENT              { $$ = B.unary(@2, Operator::PostDecrement, $1); }
| INCREMENT expr %prec PREFIX { $$ = B.unary(@1, Operator::PreIncrement, $2); }
| DECREMENT expr %prec PREFIX { $$ = B.unary(@1, Operator::PreDecrement, $2); }
| '-' expr %prec PREFIX       { $$ = B.unary(@1, Operator::Negate, $2); }
| '+' expr %prec PREFIX       { $$ = B.unary(@1, Operator::Plus, $2); }
| '!' expr %prec PREFIX       { $$ = B.unary(@1, Operator::Not, $2); }
| NOT_WORD expr %prec PREFIX  { $$ = B.asWord(B.unary(@1, Operator::Not, $2)); }
| expr POWER expr             { $$ = B.binary(@2, Operator::Power, $1, $3); }
| expr '*' expr               { $$ = B.binary(@2, Operator::Multiply, $1, $3); }
| expr '/' expr               { $$ = B.binary(@2, Operator::Divide, $1, $3); }
| expr '%' expr               { $$ = B.binary(@2, Operator::Remainder, $1, $3); }
| expr '+' expr               { $$ = B.binary(@2, Operator::Add, $1, $3); }
| expr '-' expr               { $$ = B.binary(@2, Operator::Subtract, $1, $3); }
| expr SHL expr               { $$ = B.binary(@2, Operator::ShiftLeft, $1, $3); }
| expr SHR expr               { $$ = B.binary(@2, Operator::ShiftRight, $1, $3); }
| expr MIN expr               { $$ = B.binary(@2, Operator::Min, $1, $3); }
| expr MAX expr               { $$ = B.binary(@2, Operator::Max, $1, $3); }
| expr '<' expr               { $$ = B.binary(@2, Operator::Less, $1, $3); }
| expr LE expr                { $$ = B.binary(@2, Operator::LessEqual, $1, $3); }
| expr GE expr                { $$ = B.binary(@2, Operator::GreaterEqual, $1, $3); }
| expr '>' expr               { $$ = B.binary(@2, Operator::Greater, $1, $3); }
| expr EQ expr                { $$ = B.binary(@2, Operator::Equal, $1, $3); }
| expr NE expr                { $$ = B.binary(@2, Operator::NotEqual, $1, $3); }
| expr '&' expr               { $$ = B.binary(@2, Operator::BitAnd, $1, $3); }
| expr '^' expr               { $$ = B.binary(@2, Operator::BitXor, $1, $3); }
| expr '|' expr               { $$ = B.binary(@2, Operator::BitOr, $1, $3); }
| expr AND expr               { $$ = B.binary(@2, Operator::And, $1, $3); }
| expr AND_WORD expr          { $$ = B.asWord(B.binary(@2, Operator::And, $1, $3)); }
| expr OR expr                { $$ = B.binary(@2, Operator::Or, $1, $3); }
| expr OR_WORD expr           { $$ = B.asWord(B.binary(@2, Operator::Or, $1, $3)); }
| expr XOR expr               { $$ = B.binary(@2, Operator::Xor, $1, $3); }
| expr IMPLY expr             { $$ = B.binary(@2, Operator::Imply, $1, $3); }
| expr '?' expr ':' expr %prec '='
                              { $$ = B.node(@2, ExprKind::Conditional, {$1, $3, $5}); }
| expr '=' expr               { $$ = B.assignment(@2, Operator::None, $1, $3); }
| expr COMPOUND expr          { $$ = B.assignment(@2, $2, $1, $3); }
| quantifier '(' binding ')' expr %prec QUANTIFIER
                              { $$ = B.quantified(@1, $1, $3, $5); }
;

%%

void creol::cta::Grammar::report_syntax_error(const context &At) const {
  symbol_kind_type Kinds[symbol_kind::YYNTOKENS];
  int Count = At.expected_tokens(Kinds, symbol_kind::YYNTOKENS);
  std::vector<std::string> Expected;
  for (int I = 0; I != Count; ++I)
    Expected.push_back(symbol_name(Kinds[I]));
  Tokens.unexpected(At.location(), Expected);
}

void creol::cta::Grammar::error(const SourceLoc &Loc, const std::string &Message) {
  B.error(Loc, Message);
}
