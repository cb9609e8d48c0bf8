(* varifact for the Wolfram Language: see docs/mathematica.md. *)

BeginPackage["Varifact`"];

VarifactFactor::usage = "VarifactFactor[p] factors a polynomial or rational function, like Factor. \
It may hold Inactive[Det], Inactive[CharacteristicPolynomial], Inactive[Resultant] and \
Inactive[Discriminant].";
VarifactFactorList::usage = "VarifactFactorList[p] gives {{unit, 1}, {factor, exponent}, ...}, \
like FactorList.";
VarifactSquareFreeList::usage = "VarifactSquareFreeList[p] is like FactorSquareFreeList.";
VarifactCancel::usage = "VarifactCancel[p] gives p as one quotient of expanded polynomials in \
lowest terms.";
VarifactGCD::usage = "VarifactGCD[{p, q, ...}] gives the greatest common divisor of polynomials.";
VarifactProved::usage = "VarifactProved[] tells whether the last call's products were all proved.";
VarifactFactorText::usage = "VarifactFactorText[text] factors pasted text, and gives a string.";
VarifactFactorOver::usage = "VarifactFactorOver[p, domain] factors over Reals, Complexes or \
Algebraics, and gives {unit, {{factor, exponent, the rational factor that it divides}, ...}}.";
VarifactFactorWithin::usage = "VarifactFactorWithin[p, tolerance] gives {unit, {{factor, exponent}, \
...}, distance} for a product within the tolerance of p, which may have approximate coefficients. A \
third argument Complexes allows complex factors.";
VarifactRationalize::usage = "VarifactRationalize[x, bound] gives the fraction with a denominator \
up to bound that the real number x approximates.";
VarifactPolynomialThrough::usage = "VarifactPolynomialThrough[monomials, vars, points] gives the \
polynomial with these monomials that vanishes at the points. With a bound on their denominators as \
fourth argument, its coefficients are fractions.";

Begin["`Private`"];

$effort = {Method -> Automatic, "Threads" -> 1, TimeConstraint -> Infinity};
$solvers = {VarifactFactor, VarifactFactorList, VarifactSquareFreeList, VarifactCancel, VarifactGCD};

Scan[(Options[#] = Join[$effort,
  {Modulus -> 0, Extension -> Automatic, GaussianIntegers -> False, "Prove" -> False,
    "MainVariable" -> None}]) &, $solvers];
Options[VarifactFactorText] =
  {"Notation" -> Automatic, Modulus -> 0, "Prove" -> False, TimeConstraint -> Infinity};
Options[VarifactFactorOver] = Append[$effort, WorkingPrecision -> 15];
Options[VarifactFactorWithin] = {"Goal" -> "Factor", "MaxDenominator" -> None,
  TimeConstraint -> Infinity, WorkingPrecision -> 15};
Options[VarifactRationalize] = {TimeConstraint -> Infinity};
Options[VarifactPolynomialThrough] = {TimeConstraint -> Infinity, WorkingPrecision -> 15};

(* ---- Failures: a message from the public function, and $Failed *)

VarifactFactor::fail = VarifactFactorList::fail = VarifactSquareFreeList::fail =
  VarifactCancel::fail = VarifactGCD::fail = VarifactFactorText::fail = VarifactFactorOver::fail =
    VarifactFactorWithin::fail = VarifactRationalize::fail = VarifactPolynomialThrough::fail =
      "Failed: `1`.";
VarifactProved::no = "The input was never expanded, so the product is checked at random points. \
\"Prove\" -> True proves it.";
VarifactFactorText::doubt = "`1`.";

fail[reason_String] := Throw[failed[reason], failed];

report[head_, reason_] := Message[MessageName[head, "fail"], reason];

(* OptionValue takes a symbol of any context, or a string, for the option of that name. *)
optionName[name_Symbol] := SymbolName[name];
optionName[name_] := ToString[name];

(* OptionValue would only warn of an option such as Trig, and the answer would ignore it. *)
checkOptions[head_, given_] := Module[{known = Map[optionName[First[#]] &, Options[head]]},
  Scan[If[!MemberQ[known, #],
      fail["the option " <> # <> " is not one of " <> StringRiffle[known, ", "]]] &,
    Map[optionName[First[#]] &, Flatten[given]]]];

SetAttributes[reporting, HoldRest];
reporting[head_, given_, body_] := Replace[Catch[checkOptions[head, given]; body, failed],
  failed[reason_] :> (report[head, reason]; $Failed)];

(* ---- The library *)

$library = FileNameJoin[{DirectoryName[DirectoryName[$InputFileName]], "LibraryResources",
  $SystemID,
  "varifact_link" <> Switch[StringTake[$SystemID, 3], "Win", ".dll", "Mac", ".dylib", _, ".so"]}];

load[name_, types_] := Module[{loaded = LibraryFunctionLoad[$library, name, types, "UTF8String"]},
  If[loaded === $Failed, fail["cannot load " <> $library]];
  load[name, types] = loaded];

call[name_, strings_List, settings_List] := Module[{types, text},
  types = Join[Map["UTF8String" &, strings], {Integer, Integer, Integer, Integer, Integer, Real}];
  text = Apply[load[name, types], Join[strings, settings]];
  If[!StringQ[text], fail["the call to the library failed"]];
  If[text === "", fail[load["varifact_error", {}][]]];
  text];

methodCode[Automatic] = 0;
methodCode["Interpolation"] = 1;
methodCode["Symbolic"] = 2;
methodCode[_] := fail["Method must be Automatic, \"Interpolation\" or \"Symbolic\""];

domainCode[Reals] = 1;
domainCode[Complexes] = 2;
domainCode[Algebraics] = 3;
domainCode[_] := fail["the domain must be Reals, Complexes or Algebraics"];

notationCode[Automatic] = 0;
notationCode["Letters"] = 1;
notationCode["Singular"] = 2;
notationCode["LaTeX"] = 3;
notationCode[_] := fail["\"Notation\" must be Automatic, \"Letters\", \"Singular\" or \"LaTeX\""];

threadCount[n_Integer] := n /; 0 <= n < 2^31;
threadCount[_] := fail["\"Threads\" must be an integer from 0"];

seconds[Infinity] = 0.;
seconds[t : (_Integer | _Rational | _Real)] := N[Min[t, 2^62]] /; t > 0;
seconds[_] := fail["TimeConstraint must be a positive number or Infinity"];

(* Seventeen digits single out a machine number. *)
digitCount[MachinePrecision] = 17;
digitCount[p : (_Integer | _Rational | _Real)] := Ceiling[p] /; 1 <= p <= 2^31 - 1;
digitCount[_] := fail["WorkingPrecision must be MachinePrecision or a number from 1"];

flag[truth : (True | False), _] := Boole[truth];
flag[_, name_] := fail[name <> " must be True or False"];

modulusText[p_Integer?NonNegative] := ToString[p];
modulusText[_] := fail["Modulus must be 0 or a prime"];

settings[mode_, method_, threads_, precision_, time_, prove_ : False] := {mode, methodCode[method],
  threadCount[threads], digitCount[precision], flag[prove, "\"Prove\""], seconds[time]};

(* ---- To text and back. The ith variable is vi in the text, and the slot #i when that is read,
   so no symbol is made and no context matters. *)

names[vars_] := Table["v" <> ToString[i], {i, Length[vars]}];

(* The library evaluates these. A string as their head keeps the kernel from doing so. *)
$unexpanded = "Det" | "CharacteristicPolynomial" | "Resultant" | "Discriminant";

forLibrary[p_] := If[FreeQ[p, Inactive | AlgebraicNumber | _Root | _Complex], p, rewritten[p]];

(* The library knows a Root only by its polynomial, so a radical of one is a generator of its own. *)
rewritten[p : Power[base_, _Rational]] := compound[p] /; !FreeQ[base, _Root] && algebraicQ[base];
rewritten[p : (_Plus | _Power | _List)] := Map[forLibrary, p];
(* The kernel writes Sqrt[-3] as I Sqrt[3], which would name a larger field. *)
rewritten[p_Times] := Replace[Map[forLibrary, p],
  Times[c_Complex, Power[n : (_Integer | _Rational), e : (1/2 | -1/2)], rest___] /; Re[c] === 0 :>
    Times[Im[c], n^(e - 1/2), "Sqrt"[-n], rest]];
rewritten[Inactive[Det][rows_]] := "Det"[forLibrary[Normal[rows]]];
rewritten[Inactive[CharacteristicPolynomial][rows_, x_]] :=
  "CharacteristicPolynomial"[forLibrary[Normal[rows]], x];
rewritten[Inactive[name : (Resultant | Discriminant)][operands__]] :=
  Apply[SymbolName[name], forLibrary[{operands}]];
rewritten[a_AlgebraicNumber] := forLibrary[inGenerator[a]];
rewritten[atom_] := atom;

inGenerator[p_] :=
  p /. AlgebraicNumber[root_, parts_List] :> parts . root^Range[0, Length[parts] - 1];

algebraicQ[p_] :=
  FreeQ[p, _?InexactNumberQ] && MatchQ[leaves[forLibrary[p]], {(_Root | _compound) ...}];

expressionQ[p_] := FreeQ[p, _?InexactNumberQ] &&
  Cases[p //. (head : ("Det" | "CharacteristicPolynomial"))[rows : {__List}, x___] :>
      Apply[head, Flatten[{rows, x}]],
    Except[_Integer | _Rational | _Complex | _String | Plus | Times | Power], {-1},
    Heads -> True] === {};

polynomialQ[p_] := FreeQ[p, Power[_, Except[_Integer?Positive]] | _Complex] && expressionQ[p];

renamed[p_, vars_] := p /. Dispatch[Thread[vars -> names[vars]]];

plainText[p_, allowedQ_] := (
  If[!allowedQ[p], fail["the input is not a polynomial with rational coefficients"]];
  StringReplace[ToString[p, InputForm], {"\"" -> "", "I" -> "Sqrt[-1]"}]);

write[p_, vars_, allowedQ_ : polynomialQ] := plainText[renamed[p, vars], allowedQ];

listText[{}] = "";
listText[texts_] := "[" <> StringRiffle[texts, ","] <> "]";

(* Powers go as they are, so the library decides which of them share an atom. A Root is a leaf. *)
leaves[p : (_Plus | _Times | _Power | _List | $unexpanded[__])] :=
  Union[Flatten[Map[leaves, Apply[List, p]]]];
leaves[_?NumberQ | "Sqrt"[_]] = {};
leaves[p_] := {p};

(* The generator of a number field, a in the text, is the last of the values. *)
read[text_, values_] := Apply[
  ToExpression[StringReplace[text, {"v" -> "#", "a" -> "#" <> ToString[Length[values]]}] <> "&"],
  values];

(* Keeps short decimals from being read as machine numbers. *)
withPrecision[text_, digits_] := StringJoin[Map[
  If[StringTake[#, 1] === ".", # <> "`" <> ToString[digits], #] &,
  StringCases[text, RegularExpression["[.][0-9]+|[^.]+"]]]];

(* N would also reach into a variable such as x[1]. *)
inexact[p_Plus, precision_] := Map[inexact[#, precision] &, p];
inexact[c_?NumberQ, precision_] := N[c, precision];
inexact[term_Times, precision_] := inexact[First[term], precision] Rest[term];
inexact[monomial_, _] := monomial;

(* {mantissa, exponent}, with this many digits in the mantissa. *)
decimalParts[x_, digits_] := With[{places = digits - 1 - Floor[Log[10, N[Abs[x], digits]]]},
  {Floor[x 10^places + 1/2], -places}];

decimalText[{mantissa_, exponent_}] := ToString[mantissa] <> "e" <> ToString[exponent];

(* A real goes to this many digits, less its trailing zeros: 0.25 goes as it was typed. *)
realText[x : (_Integer | _Rational), _] := ToString[x, InputForm];
realText[x_, _] := "0" /; x == 0;
realText[x_, digits_] := Module[{mantissa, exponent, zeros},
  {mantissa, exponent} = decimalParts[x, digits];
  zeros = IntegerExponent[mantissa, 10];
  decimalText[{mantissa/10^zeros, exponent + zeros}]];

(* The dots tell the library that these are the first digits of an exact number. The small part of
   a complex number has fewer that are known. *)
startText[x_, _] := "0" /; x == 0;
startText[x_, digits_] := decimalText[decimalParts[x, knownDigits[{x}, digits]]] <> "...";

complexText[z_Complex, writePart_, digits_] := StringJoin[writePart[Re[z], digits],
  If[Im[z] < 0, "-", "+"], writePart[Abs[Im[z]], digits], "*I"];
complexText[x_, writePart_, digits_] := writePart[x, digits];

coordinate[z_, digits_, exactDigits_] := Which[
  NumberQ[z], complexText[z, realText, digits],
  NumberQ[N[z, exactDigits]], complexText[N[z, exactDigits], startText, exactDigits],
  True, fail["a coordinate is not a number"]];

(* The digits of the least precise number that is not zero, or `otherwise` if all are exact. *)
knownDigits[numbers_, otherwise_] := Replace[
  DeleteCases[Map[Precision, Select[numbers, # != 0 &]], Infinity],
  {{} -> otherwise, precisions_ :> Max[1, Floor[Min[N[precisions]]]]}];

boundText[bound_Integer?Positive] := ToString[bound];
boundText[_] := fail["the bound must be a positive integer"];

(* ---- The ground field *)

(* Such a number generates the same field as the radicals and the Root in it. *)
simpleQ[a_] := MatchQ[forLibrary[a], _?NumberQ | _Root | "Sqrt"[_] | _?NumberQ "Sqrt"[_] |
  Power[_Integer | _Rational, _Rational]];

(* Any other number a becomes compound[a], a generator that goes by its minimal polynomial. *)
extensionNumbers[Automatic | None, gaussian_, modulus_] := extensionNumbers[{}, gaussian, modulus];
extensionNumbers[extension_, gaussian_, modulus_] := Module[{numbers = Flatten[{extension}]},
  If[!algebraicQ[numbers], fail["Extension must be made of radicals and Root objects"]];
  If[flag[gaussian, "GaussianIntegers"] === 1, AppendTo[numbers, I]];
  Table[If[modulus =!= 0 || simpleQ[a], forLibrary[a], compound[a]], {a, inGenerator[numbers]}]];

radicals[p : (_Plus | _Times | _List | $unexpanded[__])] :=
  Union[Flatten[Map[radicals, Apply[List, p]]]];
radicals[p : Power[base_, _Rational]] := {p} /; leaves[base] === {};
radicals[Power[base_, _Integer | _Rational]] := radicals[base];
radicals[p : (_Complex | "Sqrt"[_])] := {p};
radicals[_] = {};

radicalTexts[p_] := Map[plainText[#, expressionQ] &, radicals[p]];

values[vars_] := vars /. compound[a_] :> inGenerator[a];

$choiceDigits = 200;

(* The text of a compound's minimal polynomial over the field with these extensions: the one factor
   of that over Q which vanishes. It stays text, since the kernel would merge its radicals. *)
relativeText[var : compound[a_], vars_, extensions_, chosen_] := Module[{t, minimal, texts, at},
  minimal = MinimalPolynomial[inGenerator[a], t];
  If[!PolynomialQ[minimal, t], fail["Extension must be made of algebraic numbers"]];
  texts = {write[minimal /. t -> var, vars], "0", listText[extensions]};
  texts = StringCases[call["varifact_solve", texts, Prepend[Rest[chosen], $factorGoal]],
    RegularExpression["[^{},]+(?=, 1[}])"]];
  at = Map[If[MatchQ[#, _Root | _compound], N[values[#], $choiceDigits], 0] &, vars];
  If[Length[texts] > 1,
    texts = Select[texts, Abs[N[read[#, at], $choiceDigits]] < 10^(-$choiceDigits/2) &]];
  If[Length[texts] =!= 1, fail["cannot tell an algebraic number from its conjugates"]];
  StringReplace[First[texts], "I" -> "Sqrt[-1]"]];

(* The radicals in the numbers, and a minimal polynomial for each generator among the variables.
   The library adds the radicals of the input by itself. *)
extensionsText[parts_, vars_, {modulus_, numbers_, chosen_, ___}] := Module[{texts},
  texts = Join[radicalTexts[numbers],
    Cases[vars, root_Root :> plainText[First[root][renamed[root, vars]], expressionQ]]];
  Scan[If[modulus === "0",
      AppendTo[texts, relativeText[#, vars, Join[radicalTexts[parts], texts], chosen]],
      fail["a radical has no meaning modulo a prime"]] &,
    Cases[vars, _compound]];
  listText[texts]];

(* ---- Factoring *)

$lastProved = True;
VarifactProved[] := $lastProved;

(* A call that fails or is aborted has proved nothing. *)
SetAttributes[proving, HoldAll];
proving[body_] := Module[{result},
  $proved = True;
  $lastProved = False;
  result = body;
  $lastProved = $proved && result =!= $Failed;
  result];

noteProof[] := If[load["varifact_proved", {}][] === "False", $proved = False];

(* {{unit, 1}, {factor, exponent}, ...} for one expression, or for the operands of a GCD. *)
solve[given_List, task : {modulus_, numbers_, chosen_, main_}] := Module[
  {parts, vars, texts, unit, rows},
  parts = forLibrary[given];
  vars = leaves[{parts, numbers}];
  (* The library's first variable leads each factor. *)
  vars = Join[Select[vars, # === main &], Select[vars, # =!= main &]];
  texts = {listText[Map[write[#, vars, expressionQ] &, parts]], modulus,
    extensionsText[parts, vars, task]};
  {unit, rows} = read[call["varifact_solve", texts, chosen], values[vars]];
  noteProof[];
  If[!FreeQ[vars, _compound], {unit, rows} = Expand[{unit, rows}]];
  If[MemberQ[vars, main], rows = Map[{Collect[First[#], main], Last[#]} &, rows]];
  Prepend[rows, {unit, 1}]];

solveList[p_, task_] := solve[{p}, task];

product[rows_] := Apply[Times, Apply[Power, rows, {1}]];

solveEach[p : (_List | _Rule | _Equal | _Unequal | _Less | _LessEqual | _Greater | _GreaterEqual |
  _And | _Or | _Not | _Nand | _Nor | _Xor | _Implies | _Equivalent), task_] :=
    Map[solveEach[#, task] &, p];
(* A chain such as a < b <= c has its signs in the even places. *)
solveEach[chain_Inequality, task_] := Apply[Inequality,
  MapIndexed[If[OddQ[First[#2]], solveEach[#1, task], #1] &, Apply[List, chain]]];
solveEach[truth : (True | False), _] := truth;
solveEach[p_, task_] := product[solveList[p, task]];

gcd[polynomials : {__}, task_] := product[solve[polynomials, task]];
gcd[_, _] := fail["the first argument must be a list of polynomials"];

solving[head_, finish_, goal_, p_, given_] := proving[reporting[head, given, Module[
  {option = OptionValue[head, given, #] &, result},
  result = finish[p, {modulusText[option[Modulus]],
    extensionNumbers[option[Extension], option[GaussianIntegers], option[Modulus]],
    settings[goal, option[Method], option["Threads"], 1, option[TimeConstraint], option["Prove"]],
    option["MainVariable"]}];
  If[!$proved, Message[VarifactProved::no]];
  result]]];

$factorGoal = 0;
$cancelGoal = 1;
$squareFreeGoal = 2;
$gcdGoal = 3;

VarifactFactor[p_, given : OptionsPattern[]] :=
  solving[VarifactFactor, solveEach, $factorGoal, p, {given}];
VarifactFactorList[p_, given : OptionsPattern[]] :=
  solving[VarifactFactorList, solveList, $factorGoal, p, {given}];
VarifactSquareFreeList[p_, given : OptionsPattern[]] :=
  solving[VarifactSquareFreeList, solveList, $squareFreeGoal, p, {given}];
VarifactCancel[p_, given : OptionsPattern[]] :=
  solving[VarifactCancel, solveEach, $cancelGoal, p, {given}];
VarifactGCD[p_, given : OptionsPattern[]] := solving[VarifactGCD, gcd, $gcdGoal, p, {given}];

factorText[text_, modulus_, chosen_] := Module[{answer, warnings},
  answer = call["varifact_text", {text, modulusText[modulus], ""}, chosen];
  noteProof[];
  warnings = load["varifact_warnings", {}][];
  If[warnings =!= "", Message[VarifactFactorText::doubt, warnings]];
  answer];

VarifactFactorText[text_String, given : OptionsPattern[]] :=
  proving[reporting[VarifactFactorText, {given},
    factorText[text, OptionValue[Modulus], settings[notationCode[OptionValue["Notation"]], Automatic,
      1, 1, OptionValue[TimeConstraint], OptionValue["Prove"]]]]];

overRow[{f_, power_, k_}, rational_, precision_] := {inexact[f, precision], power, rational[[k]]};
overRow[{f_, power_, k_, minimal_}, rational_, _] := {
  f /. generator -> Root[Apply[Function, {minimal /. generator -> Slot[1]}], 1],
  power, rational[[k]]};

factorOver[given_, precision_, chosen_] := Module[{p, vars, text, unit, rows, rational},
  p = forLibrary[given];
  vars = leaves[p];
  If[!FreeQ[vars, _Root], fail["a Root must be converted to radicals first"]];
  text = call["varifact_over", {write[p, vars, expressionQ]}, chosen];
  text = withPrecision[text, digitCount[precision]];
  {unit, rows, rational} = read[text, Append[vars, generator]];
  {unit, Map[overRow[#, rational, precision] &, rows]}];

VarifactFactorOver[p_, domain_, given : OptionsPattern[]] := reporting[VarifactFactorOver, {given},
  factorOver[p, OptionValue[WorkingPrecision], settings[domainCode[domain], OptionValue[Method],
    OptionValue["Threads"], OptionValue[WorkingPrecision], OptionValue[TimeConstraint]]]];

(* ---- Inexact coefficients *)

goalCode["Factor"] = $factorGoal;
goalCode["Cancel"] = $cancelGoal;
goalCode["SquareFree"] = $squareFreeGoal;
goalCode["GCD"] = $gcdGoal;
goalCode[_] := fail["\"Goal\" must be \"Factor\", \"Cancel\", \"SquareFree\" or \"GCD\""];

toleranceText[t : (_Integer | _Rational | _Real)] := realText[N[t], 15];
toleranceText[_] := fail["the tolerance must be a real number"];

(* Each approximate number becomes the fraction that it stands for. *)
exactly[p_] := p /. {z_Complex :> exactly[Re[z]] + I exactly[Im[z]], x_Real :> SetPrecision[x, Infinity]};

factorWithin[given_, tolerance_, bound_, chosen_] := Module[{p, vars, text, longest},
  p = forLibrary[exactly[given]];
  vars = leaves[p];
  If[!FreeQ[vars, _Root], fail["a Root must be converted to radicals first"]];
  text = If[ListQ[p], listText[Map[write[#, vars, expressionQ] &, p]], write[p, vars, expressionQ]];
  text = call["varifact_within",
    {text, toleranceText[tolerance], If[bound === None, "", boundText[bound]]}, chosen];
  (* The distance holds for the digits that the library prints, which may be more than were asked for. *)
  longest = Max[0, Map[StringLength, StringCases[text, RegularExpression["[0-9]*[.][0-9]+"]]] - 1];
  read[withPrecision[text, Max[chosen[[4]], longest]], vars]];

VarifactFactorWithin[p_, tolerance_, given : OptionsPattern[]] :=
  VarifactFactorWithin[p, tolerance, Reals, given];
VarifactFactorWithin[p_, tolerance_, domain_Symbol, given : OptionsPattern[]] :=
  reporting[VarifactFactorWithin, {given}, factorWithin[p, tolerance, OptionValue["MaxDenominator"],
    settings[10 goalCode[OptionValue["Goal"]] + domainCode[domain], Automatic, 1,
      OptionValue[WorkingPrecision], OptionValue[TimeConstraint]]]];

(* ---- Exact values from approximate ones *)

rationalize[x_Real, bound_, chosen_] := read[
  call["varifact_recover", {realText[x, knownDigits[{x}, 1]], boundText[bound]}, chosen], {}];
rationalize[_, _, _] := fail["the first argument must be an approximate real number"];

VarifactRationalize[x_, bound_, given : OptionsPattern[]] := reporting[VarifactRationalize, {given},
  rationalize[x, bound, settings[0, Automatic, 1, 1, OptionValue[TimeConstraint]]]];

$spareDigits = 100;

pointsText[points_, exactDigits_] := With[{known = knownDigits[Flatten[points], exactDigits]},
  StringRiffle[Map[StringRiffle[Map[coordinate[#, known, exactDigits] &, #], ","] &, points], ";"]];

through[monomials_, vars_, points_, bound_, precision_, time_] := Module[{chosen, text},
  chosen = settings[0, Automatic, 1, precision, time];
  text = pointsText[points, digitCount[precision] + 2 StringLength[bound] + $spareDigits];
  read[call["varifact_points", {write[Total[monomials], vars], text, bound}, chosen], vars]];

VarifactPolynomialThrough[monomials_List, vars_List, points : {___List},
  given : OptionsPattern[]] := reporting[VarifactPolynomialThrough, {given}, inexact[
    through[monomials, vars, points, "", OptionValue[WorkingPrecision],
      OptionValue[TimeConstraint]],
    OptionValue[WorkingPrecision]]];

VarifactPolynomialThrough[monomials_List, vars_List, points : {___List}, bound_?NumberQ,
  given : OptionsPattern[]] := reporting[VarifactPolynomialThrough, {given},
    through[monomials, vars, points, boundText[bound], OptionValue[WorkingPrecision],
      OptionValue[TimeConstraint]]];

End[];

EndPackage[];
