(* Checks an installed varifact:  wolframscript -file PREFIX/lib/varifact/Varifact/SelfTest.wl
   It prints "varifact: all checks passed", or else the checks that failed. *)

Get[FileNameJoin[{DirectoryName[$InputFileName], "Kernel", "Varifact.wl"}]];

Begin["Varifact`SelfTest`"];

failed = {};

SetAttributes[{expect, refused}, HoldAll];
expect[check_] := If[!TrueQ[check], AppendTo[failed, HoldForm[check]]];
(* The call fails, and for the reason that these words give. *)
refused[call_, words_] := Module[{reason = ""},
  Block[{Varifact`Private`report = (reason = #2) &}, call] === $Failed &&
    !StringFreeQ[reason, words]];
near[a_, b_, places_] := Abs[a - b] < 10^-places;

expect[VarifactFactorList[Expand[-3/4 (x - y)^2 (x^2 + y z + 1)]] ===
  {{-3/4, 1}, {x - y, 2}, {1 + x^2 + y z, 1}}];
expect[VarifactFactorList[(x^2 - y^2)/(2 x + 2 y)^3] === {{1/8, 1}, {x - y, 1}, {x + y, -2}}];
expect[VarifactFactorList[0] === {{0, 1}}];
expect[VarifactFactorList[5/7] === {{5/7, 1}}];
expect[VarifactFactor[1/x - x] === -((x - 1) (x + 1)/x)];
expect[VarifactFactor[{x^2 - 1, x^2 == y^2 + 2 y + 1}] === {(x - 1) (x + 1), x^2 == (y + 1)^2}];
expect[VarifactFactor[0 < x^2 - 1 <= y^2 + y] === (0 < (x - 1) (x + 1) <= y (y + 1))];
expect[VarifactFactor[Not[x^2 + x > 0 && b]] === Not[x (x + 1) > 0 && b]];
expect[VarifactFactor[{True, Xor[x^2 + x > 0, b]}] === {True, Xor[x (x + 1) > 0, b]}];
expect[VarifactFactor[Sin[x]^2 - 1] === (Sin[x] - 1) (Sin[x] + 1)];
expect[VarifactFactor[a - 2 Sqrt[a] z + z^2] === (Sqrt[a] - z)^2];
expect[VarifactFactor[E^(2 t) - 1] === (E^t - 1) (E^t + 1)];
expect[VarifactFactorText["xy^2 - x", "Notation" -> "Letters"] === "(y - 1)*(y + 1)*x"];
Scan[expect[VarifactFactor[Expand[#]] === #] &, {
  (x[1] + 10^40 x[2]) (x[1] + Subscript[z, 2]), (\[Alpha] + Other`x) (x + a) (v1 + v2)}];

product = (x^2 + y z + 1) (x y + z^2 + x + 3);
expect[VarifactFactor[Expand[product], Method -> "Symbolic", "Threads" -> 2] === product];
expect[VarifactFactor[Expand[product], Method -> "Interpolation"] === product];
expect[refused[VarifactFactor[x^40000 + x^39999 + 3 x^17 + x + 1, TimeConstraint -> 0.05],
  "time limit"]];
expect[refused[VarifactFactor[x, Method -> "Other"], "Method must be"]];
expect[refused[VarifactFactor[x, "Threads" -> -1], "integer from 0"]];
expect[refused[VarifactFactor[x^2 + 1, Trig -> True], "option Trig"]];
expect[!refused[VarifactFactor[x - 0.5], "time limit"]];
Scan[expect[refused[VarifactFactorList[#], "rational"]] &, {x^2 - 0.5, {x, y}}];

expect[VarifactFactor[3 x^2 + 3 y^2, Modulus -> 5] === 3 (x + 2 y) (x + 3 y)];
expect[VarifactFactorText["x^2 + 1", Modulus -> 2] === "(x + 1)^2"];
expect[refused[VarifactFactor[x, Modulus -> 6], "not a prime"]];
expect[VarifactFactor[x^2 + y^2, GaussianIntegers -> True] === (x - I y) (x + I y)];
expect[VarifactFactorList[I x^2 + I] === {{I, 1}, {x - I, 1}, {x + I, 1}}];
expect[VarifactFactor[x^2 - 6, Extension -> {Sqrt[2], Sqrt[3]}] === (x - Sqrt[6]) (x + Sqrt[6])];
expect[VarifactFactor[x^2 + 2 Sqrt[2] x + 2, Extension -> Automatic] === (x + Sqrt[2])^2];
expect[Length[VarifactFactorList[(x^2 + 3) (x^2 + 1), Extension -> Sqrt[-3]]] === 4];
expect[VarifactFactor[f[I Sqrt[3] x]] === f[I Sqrt[3] x]];
root = Root[#^5 - # - 1 &, 1];
expect[VarifactFactorList[x^5 - x - 1, Extension -> root][[2]] === {x - root, 1}];
expect[VarifactCancel[(x^2 - root^2)/(x + AlgebraicNumber[root, {0, 1, 0, 0, 0}])] === x - root];
count[p_, extension_] := Length[VarifactFactorList[p, Extension -> extension]] - 1;
expect[VarifactFactor[x^2 - root, Extension -> Sqrt[root]] === (x - Sqrt[root]) (x + Sqrt[root])];
expect[VarifactFactor[x^2 - 2 Sqrt[root] x + root] === (x - Sqrt[root])^2];
expect[{count[x^2 + 1, I 2^(1/4)], count[x^4 - 2, I 2^(1/4)]} === {1, 3}];
expect[{count[x^3 - 2, 2^(1/3) 3^(2/3)], count[x^3 - 18, 2^(1/3) 3^(2/3)]} === {1, 2}];
expect[VarifactFactor[x^2 - 2, Extension -> Sqrt[2] + Sqrt[3]] === (x - Sqrt[2]) (x + Sqrt[2])];
expect[VarifactFactor[Sqrt[2] x^2 - 3 Sqrt[2], Extension -> Sqrt[3] - Sqrt[2]] ===
  Sqrt[2] (x - Sqrt[3]) (x + Sqrt[3])];
expect[refused[VarifactFactor[x, Extension -> y], "Extension must"]];
expect[VarifactCancel[(x^2 - 2)/(x + Sqrt[2])] === x - Sqrt[2]];
expect[VarifactGCD[{x^2 + 1, x + 2}, Modulus -> 5] === x + 2];
expect[VarifactSquareFreeList[x^2 + y^2, Modulus -> 2] === {{1, 1}, {x + y, 2}}];

expect[VarifactFactor[Inactive[Det][{{x, y}, {y, x}}]] === (x - y) (x + y)];
expect[VarifactFactorList[Inactive[CharacteristicPolynomial][{{y}}, x]] === {{-1, 1}, {x - y, 1}}];
expect[VarifactFactorList[x - y, "MainVariable" -> y] === {{-1, 1}, {y - x, 1}}];
expect[VarifactFactor[x y + x z + 1, "MainVariable" -> x] === 1 + x (y + z)];
expect[VarifactFactor[Inactive[Resultant][x^2 - y^2, x - z, x]] === -((y - z) (y + z))];
expect[VarifactFactor[Inactive[Discriminant][x^2 - y z, x]] === 4 y z];
expect[refused[VarifactFactor[Inactive[Det][{{x, y}}]], "square"]];
vandermonde = Inactive[Det][Table[x[i]^j, {i, 7}, {j, 0, 6}]];
expect[Length[VarifactFactorList[vandermonde, "Prove" -> True]] === 22 && VarifactProved[]];

real = VarifactFactorOver[x^4 - 2 y^4, Reals];
expect[real[[2, All, 3]] === Table[x^4 - 2 y^4, {3}]];
expect[near[real[[2, 1, 1]] /. {x -> 0, y -> 1}, -2^(1/4), 13]];
expect[First[VarifactFactorOver[Sqrt[2] x^2 - I, Complexes]] === Sqrt[2]];
complex = VarifactFactorOver[3 (x[1]^2 + 1/4)^2, Complexes, WorkingPrecision -> 40];
expect[First[complex] === 3 && complex[[2, All, 2]] === {2, 2}];
expect[Precision[Im[complex[[2, 1, 1]] /. x[1] -> 0]] > 39];
machine = VarifactFactorOver[x^2 - 2, Reals, WorkingPrecision -> MachinePrecision][[2, 2, 1, 1]];
expect[MachineNumberQ[machine] && near[machine^2, 2, 15]];
exact = VarifactFactorOver[(x^3 - 2) (x + 1), Algebraics];
expect[exact[[2, 1]] === {x + 1, 1, x + 1}];
expect[near[N[exact[[2, 2, 1]] /. x -> 0]^3, -2, 10]];
expect[VarifactFactorOver[x/(x^2 - 2), Reals][[2, All, 2]] === {1, -1, -1}];

square = VarifactFactorWithin[x^2 + 0.66667 x y + 0.11111 y^2, 10^-4];
expect[square[[2, 1, 2]] === 2 && 0 < square[[3]] < 10^-5];
expect[near[square[[2, 1, 1]] /. {x -> 0, y -> 1}, 1/3, 4]];
expect[VarifactFactorWithin[{x^2 + 0.11111, x y + 0.33333 I y}, 0.0001, Complexes, "Goal" -> "GCD",
  "MaxDenominator" -> 9][[2]] === {{x + I/3, 1}}];

expect[VarifactRationalize[-3.1415929, 1000] === -355/113];
expect[VarifactRationalize[N[10^20/(10^15 + 37), 60], 10^16] === 10^20/(10^15 + 37)];
expect[refused[VarifactRationalize[N[Sqrt[2]], 1000], "no fraction"]];
points = {{N[Sqrt[2]], 0}, {1, Sqrt[3]}};
expect[VarifactPolynomialThrough[{x^2, y^2, 1}, {x, y}, points, 100] === x^2 + y^2/3 - 2];
expect[near[VarifactPolynomialThrough[{x^2, y^2, 1}, {x, y}, points] /. {x -> 0, y -> 1}, -5/3, 9]];
expect[VarifactPolynomialThrough[{x^2, x, 1}, {x}, {{1/2 - I}}, 9] === x^2 - x + 5/4];
expect[refused[VarifactPolynomialThrough[{x^2, y^2, 1}, {x, y}, {{1, 2}}], "more than one"]];
Scan[expect[VarifactPolynomialThrough[{x^2, y^2, 1}, {x, y}, #, 100] === x^2 + y^2/3 - 2] &, {
  {{Sqrt[2], 0}, {1/3, 2.38047614285}, {2, I Sqrt[6]}},
  {{Sqrt[2], 0}, {1/3, Sqrt[17/3]}, {0.5, Sqrt[21]/2}}}];
expect[VarifactPolynomialThrough[{x, 1}, {x}, {{3^-100}}, 3^100] === x - 3^-100];
expect[VarifactPolynomialThrough[{x^2, 1}, {x}, {{Sqrt[3^-50 2]}}, 3^50] === x^2 - 2 3^-50];

Print[If[failed === {}, "varifact: all checks passed", failed]];

End[];
