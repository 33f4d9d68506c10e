% The rules of the books `hm` and `imp` that the benchmark's programs need, in the books' order. Each builds a proof term
% that holds its conclusion. The query comes as a term, so there is no grammar to read and no program to parse.

:- use_module(library(assoc)).
:- initialization(main, main).

main([File]) :- open(File, read, Stream), read(Stream, Query), answer(Query, Answer, Proof), Proof = by(Rule, _, _),
    print(Answer-Rule), nl.

answer(check(E), T, Proof) :- empty_assoc(Empty), type(context(Empty, []), E, T, Proof).
answer(run(C), Bindings, Proof) :- empty_assoc(Empty), run(C, Empty, Store, Proof), assoc_to_list(Store, Bindings).

% A context is a search tree of schemes. It also lists the types of its parameters, which have all its free variables.
type(G, E, T, by(Rule, has(G, E, T), Premises)) :- typing(E, G, T, Rule, Premises).

typing(var(X), context(Schemes, _), T, var, [lookup(X, S), instantiate(S, T)]) :-
    get_assoc(X, Schemes, S), instantiate(S, Instance), unify_with_occurs_check(Instance, T).
typing(fun(X, E), context(Schemes, Parameters), T1 -> T2, fun, [P]) :-
    put_assoc(X, Schemes, scheme(T1, T1), More), type(context(More, [T1 | Parameters]), E, T2, P).
typing(app(E1, E2), G, T2, app, [P1, P2]) :-
    type(G, E1, T1 -> T2, P1), type(G, E2, T1, P2).
typing(let(X, E1, E2), G, T2, let, [P1, generalize(T1, S), P2]) :-
    type(G, E1, T1, P1), G = context(Schemes, Parameters), term_variables(Parameters, Free), S = scheme(Free, T1),
    put_assoc(X, Schemes, S, More), type(context(More, Parameters), E2, T2, P2).
typing(bool(_), _, bool, bool, []).

% A scheme is a type with the variables that are not quantified.
instantiate(scheme(Free, T), Instance) :- copy_term(Free-T, Free-Instance).

run(C, S, S1, by(Rule, ends(S, C, S1), Premises)) :- command(C, S, S1, Rule, Premises).

command(assign(X, A), S, S1, assign, [P]) :- value(A, S, N, P), put_assoc(X, S, N, S1).
command(seq(C1, C2), S, S2, seq, [P1, P2]) :- run(C1, S, S1, P1), run(C2, S1, S2, P2).
command(while(B, C), S, S2, while_true, [P, P1, P2]) :-
    value(B, S, true, P), run(C, S, S1, P1), run(while(B, C), S1, S2, P2).
command(while(B, _), S, S, while_false, [P]) :- value(B, S, false, P).

value(A, S, V, by(Rule, is(S, A, V), Premises)) :- expression(A, S, V, Rule, Premises).

expression(num(N), _, N, num, []).
expression(var(X), S, N, var, [lookup(X, N)]) :- get_assoc(X, S, N).
expression(plus(A1, A2), S, N, plus, [P1, P2, sum(N1, N2, N)]) :-
    value(A1, S, N1, P1), value(A2, S, N2, P2), N is N1 + N2.
expression(less(A1, A2), S, T, less, [P1, P2, less(N1, N2, T)]) :-
    value(A1, S, N1, P1), value(A2, S, N2, P2), (N1 < N2 -> T = true ; T = false).
