#!/bin/sh
# usage: edge.sh DECLARATIONS LABELS [QUERY]   Prints a model with one edge.
cat <<END
cta 1
$1
process P() { state a, b; init a; trans a -> b { $2 }; }
system P;
query: ${3:-A[] true};
END
