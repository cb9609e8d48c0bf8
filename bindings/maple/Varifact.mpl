# varifact for Maple: see docs/maple.md.

Varifact := module()
    export Factor, Factors, SquareFree, Cancel, Gcd, FactorText, FactorsOver, FactorsWithin,
        Proved, RecoverRational, PolynomialThrough;
    local ModuleLoad, ModuleUnload, LastError, OptionsNew, SetMethod, SetThreads, SetTimeLimit,
        SetDigits, SetNotation, SetModulus, AddExtension, SetProve, SetMain, OptionsFree,
        SetTolerance, SetBound, JobStartExpr, MainText, JobStartSplit, GoalCode, Exactly, StartWithin,
        JobStartRecover, JobStartPoints, JobKeepAlive, JobWait, JobResult,
        JobStatement, JobWarnings, JobProved, JobFree, heldOptions, heldJob, allProved, lastProved,
        Release, Check, Place, Settings, Await, RunWith, Run, PlainName, Variables, ToPlain,
        FromPlain, PolynomialText, Spelt, ExpressionText, ReadValue, HardwareText, RealText,
        ComplexText, StartText, CoordinateText, PointText, Unexpanded, WithLists, Extensions,
        SetField, Noting, NotedResult, NotedStatement, StartProofs, EndProofs, StartSolving, Solve,
        SolveOne, SolveEach, Multiplied, GcdOfList, Solver, StartReading, OverRow, LibraryFile,
        LibraryPath;
    option package;

    # ---- The library. Handles travel as integer[8].

    LibraryFile := proc()
        local host, processor;
        host := kernelopts('system');
        processor := "x86-64";
        if SearchText("_ARM64", kernelopts('bindir')) > 0 then processor := "ARM64"; end if;
        if SearchText("APPLE", host) > 0 then
            return sprintf("MacOSX-%s/libvarifact.dylib", processor);
        end if;
        if SearchText("LINUX", host) > 0 then
            return sprintf("Linux-%s/libvarifact.so", processor);
        end if;
        return sprintf("Windows-%s/varifact.dll", processor);
    end proc;

    # `read` records which file each procedure came from. Where it has not, the library is looked
    # for where this file was installed, which for a release is "." and so the current folder.
    LibraryPath := proc()
        local folders, folder, sourceFile, path;
        try
            sourceFile := [debugopts('lineinfo' = LibraryFile)][1][1];
            folders := [FileTools:-ParentDirectory(FileTools:-AbsolutePath(sourceFile))];
        catch:
            folders := [];
        end try;
        for folder in [op(folders), "@SCRIPTS@"] do
            path := FileTools:-AbsolutePath(sprintf("%s/%s", folder, LibraryFile()));
            if FileTools:-Exists(path) then return path; end if;
        end do;
        error "cannot find %1: make the folder of Varifact.mpl the currentdir", LibraryFile();
    end proc;

    ModuleLoad := proc()
        local path;
        path := LibraryPath();
        heldOptions := 0;
        heldJob := 0;
        lastProved := true;
        LastError := define_external('vf_last_error', 'RETURN'::string, 'LIB' = path);
        OptionsNew := define_external('vf_options_new', 'RETURN'::integer[8], 'LIB' = path);
        SetMethod := define_external('vf_options_set_method',
            'handle'::integer[8], 'code'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        SetThreads := define_external('vf_options_set_threads',
            'handle'::integer[8], 'count'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        SetTimeLimit := define_external('vf_options_set_time_limit_ms',
            'handle'::integer[8], 'ms'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        SetDigits := define_external('vf_options_set_digits',
            'handle'::integer[8], 'count'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        SetNotation := define_external('vf_options_set_notation',
            'handle'::integer[8], 'code'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        SetModulus := define_external('vf_options_set_modulus',
            'handle'::integer[8], 'text'::string, 'RETURN'::integer[4], 'LIB' = path);
        AddExtension := define_external('vf_options_add_extension',
            'handle'::integer[8], 'text'::string, 'RETURN'::integer[4], 'LIB' = path);
        SetProve := define_external('vf_options_set_prove',
            'handle'::integer[8], 'flag'::integer[1], 'RETURN'::integer[4], 'LIB' = path);
        SetMain := define_external('vf_options_set_main_variable',
            'handle'::integer[8], 'text'::string, 'RETURN'::integer[4], 'LIB' = path);
        OptionsFree := define_external('vf_options_free', 'handle'::integer[8], 'LIB' = path);
        JobStartExpr := define_external('vf_job_start_expr', 'text'::string, 'code'::integer[4],
            'handle'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        SetTolerance := define_external('vf_options_set_tolerance_text',
            'handle'::integer[8], 'text'::string, 'RETURN'::integer[4], 'LIB' = path);
        SetBound := define_external('vf_options_set_max_denominator',
            'handle'::integer[8], 'text'::string, 'RETURN'::integer[4], 'LIB' = path);
        JobStartSplit := define_external('vf_job_start_split', 'text'::string, 'task'::integer[4],
            'code'::integer[4], 'handle'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        JobStartRecover := define_external('vf_job_start_recover', 'text'::string, 'bound'::string,
            'handle'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        JobStartPoints := define_external('vf_job_start_points', 'text'::string, 'points'::string,
            'bound'::string, 'handle'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        JobKeepAlive := define_external('vf_job_keep_alive',
            'job'::integer[8], 'ms'::integer[4], 'LIB' = path);
        JobWait := define_external('vf_job_wait',
            'job'::integer[8], 'ms'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        JobResult := define_external('vf_job_result',
            'job'::integer[8], 'code'::integer[4], 'RETURN'::string, 'LIB' = path);
        JobStatement := define_external('vf_job_statement',
            'job'::integer[8], 'code'::integer[4], 'RETURN'::string, 'LIB' = path);
        JobWarnings := define_external('vf_job_warnings',
            'job'::integer[8], 'RETURN'::string, 'LIB' = path);
        JobProved := define_external('vf_job_proved',
            'job'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        JobFree := define_external('vf_job_free', 'job'::integer[8], 'LIB' = path);
        return NULL;
    end proc;

    ModuleUnload := proc()
        Release();
    end proc;

    # Forgets the handles before it frees them, so that an interrupt cannot get one freed twice.
    Release := proc()
        local oldJob, oldOptions;
        oldJob := heldJob;
        oldOptions := heldOptions;
        heldJob := 0;
        heldOptions := 0;
        if oldJob <> 0 then JobFree(oldJob); end if;
        if oldOptions <> 0 then OptionsFree(oldOptions); end if;
        return NULL;
    end proc;

    Check := proc(status)
        if status <> 0 then error "%1", LastError(); end if;
        return NULL;
    end proc;

    Place := proc(word, choices, what)
        local n;
        for n from 1 to nops(choices) do
            if word = choices[n] then return n; end if;
        end do;
        error "%1 must be one of %2", what, choices;
    end proc;

    Settings := proc(methodName, threadCount, seconds, digitCount)
        local ms;
        if seconds < 0 then error "timelimit must not be negative"; end if;
        ms := ceil(1000 * min(seconds, 10^12));
        return [Place(methodName, ["auto", "interpolation", "symbolic"], "method") - 1,
            min(threadCount, 2^31 - 1), ms, min(digitCount, 2^31 - 1)];
    end proc;

    # Maple sees an interrupt only between external calls, and then skips `finally`. The job stops
    # by itself when it is no longer kept alive, and the next call frees it.
    Await := proc(Take)
        local VF_PENDING, VF_SYNTAX_MAPLE, pollMs, aliveMs, status, answer;
        VF_PENDING := -1;
        VF_SYNTAX_MAPLE := 1;
        pollMs := 50;
        aliveMs := 2000;
        status := VF_PENDING;
        while status = VF_PENDING do
            JobKeepAlive(heldJob, aliveMs);
            status := JobWait(heldJob, pollMs);
        end do;
        Check(status);
        answer := Take(heldJob, VF_SYNTAX_MAPLE);
        if answer = "" then error "%1", LastError(); end if;
        return answer;
    end proc;

    RunWith := proc(start, inputs, chosen, Take)
        local answer;
        Release();
        try
            heldOptions := OptionsNew();
            Check(SetMethod(heldOptions, chosen[1]));
            Check(SetThreads(heldOptions, chosen[2]));
            Check(SetTimeLimit(heldOptions, chosen[3]));
            Check(SetDigits(heldOptions, chosen[4]));
            heldJob := start(op(inputs), heldOptions);
            answer := Await(Take);
        finally
            Release();
        end try;
        return answer;
    end proc;

    Run := proc(start, inputs, chosen)
        return ReadValue(RunWith(start, inputs, chosen, JobResult));
    end proc;

    # ---- To text and back. The nth variable is _vfn, a kind of name that users leave alone.

    PlainName := proc(n)
        return parse(sprintf("_vf%d", n));
    end proc;

    # Maple's inert calls, which go to the library as they are.
    Unexpanded := proc()
        return 'specfunc'('anything', {'Det', 'Charpoly', 'Resultant', 'Discrim'});
    end proc;

    WithLists := proc(p)
        return subsindets(p, 'Matrix', convert, 'listlist');
    end proc;

    # A RootOf counts as one.
    Variables := proc(p)
        return remove(type, [op(indets(p, {'name', 'function'}))], {Unexpanded(), 'identical'('_Z')});
    end proc;

    ToPlain := proc(p, vars)
        local n;
        return subs([seq(vars[n] = PlainName(n), n = 1 .. nops(vars))], p);
    end proc;

    FromPlain := proc(p, vars)
        local n;
        return subs([seq(PlainName(n) = vars[n], n = 1 .. nops(vars))], p);
    end proc;

    PolynomialText := proc(plain)
        if not type(plain, 'polynom'('rational')) then
            error "the input is not a polynomial with rational coefficients";
        end if;
        return sprintf("%a", plain);
    end proc;

    # How Maple prints the imaginary unit depends on interface(imaginaryunit) and on `local I`.
    Spelt := proc(z)
        return Re(z) + Im(z) * PlainName(0);
    end proc;

    ExpressionText := proc(plain)
        if hastype(plain, 'float') then error "the input must have rational coefficients"; end if;
        return StringTools:-SubstituteAll(sprintf("%a", subsindets(plain, 'nonreal', Spelt)),
            "_vf0", "sqrt(-1)");
    end proc;

    # The library's I and a become _vf0, since the user may have given those names other meanings.
    ReadValue := proc(answer)
        local renamed;
        renamed := StringTools:-SubstituteAll(answer, "I", "_vf0");
        return parse(StringTools:-SubstituteAll(renamed, "a", "_vf0"));
    end proc;

    # Its mantissa has 18 digits, of which 15 are right. Without trailing zeros, 0.1 goes as typed.
    HardwareText := proc(x)
        local mantissa, power, excess;
        mantissa := SFloatMantissa(x);
        if mantissa = 0 then return "0"; end if;
        excess := length(abs(mantissa)) - 15;
        mantissa := round(mantissa / 10^excess);
        power := SFloatExponent(x) + excess;
        while irem(mantissa, 10) = 0 do
            mantissa := mantissa / 10;
            power := power + 1;
        end do;
        return sprintf("%de%d", mantissa, power);
    end proc;

    # A software float keeps its own digits, whatever Digits is.
    RealText := proc(x)
        if type(x, 'rational') then return sprintf("%d/%d", numer(x), denom(x)); end if;
        if type(x, 'hfloat') then return HardwareText(x); end if;
        return sprintf("%de%d", SFloatMantissa(x), SFloatExponent(x));
    end proc;

    ComplexText := proc(z, WritePart)
        local between;
        between := "+";
        if Im(z) < 0 then between := ""; end if;
        return sprintf("%s%s%s*I", WritePart(Re(z)), between, WritePart(Im(z)));
    end proc;

    # The first Digits digits of an exact number. The dots tell the library so.
    StartText := proc(x)
        local missing;
        if not type(x, 'float') then return RealText(x); end if;
        missing := Digits - length(abs(SFloatMantissa(x)));
        return sprintf("%de%d...",
            round(SFloatMantissa(x) * 10^missing), SFloatExponent(x) - missing);
    end proc;

    CoordinateText := proc(z, exactDigits)
        if type(z, 'complex'('numeric')) then return ComplexText(z, RealText); end if;
        if not type(evalf(z), 'complex'('numeric')) then error "%1 is not a number", z; end if;
        if hastype(z, 'float') then return ComplexText(evalf(z), RealText); end if;
        Digits := exactDigits;
        return ComplexText(evalf(z), StartText);
    end proc;

    PointText := proc(coordinates, exactDigits)
        return StringTools:-Join(map(CoordinateText, coordinates, exactDigits), ",");
    end proc;

    # ---- The ground field, as [modulus, the texts of its extensions, the main variable or ""]

    # The radicals of K, and the minimal polynomial of each RootOf among vars, inner ones first.
    Extensions := proc(K, vars)
        local rootList, plain, numbers, r;
        rootList := sort(select(type, vars, 'RootOf'), 'length');
        # This hides the selector of a RootOf, which may be a float or hold a name such as index.
        plain := ToPlain(K, rootList);
        if nops({op(indets(plain, {'name', 'function'})), op(ToPlain(rootList, rootList))}) >
                nops(rootList) or hastype(plain, 'float') then
            error "the extension must be made of radicals, I and RootOf";
        end if;
        numbers := [op(indets(plain, {'radical', 'nonreal'}))];
        if hastype(numbers, 'name') then
            error "a radical of a RootOf must be converted to a RootOf first";
        end if;
        return map(ExpressionText, [op(numbers),
            seq(subs('_Z' = ToPlain(r, vars), ToPlain(op(1, r), vars)), r = rootList)]);
    end proc;

    MainText := proc(wanted, vars)
        local n;
        for n from 1 to nops(vars) do
            if vars[n] = wanted then return sprintf("%a", PlainName(n)); end if;
        end do;
        return "";
    end proc;

    SetField := proc(handle, field, mustProve)
        local text;
        Check(SetModulus(handle, sprintf("%d", field[1])));
        for text in field[2] do Check(AddExtension(handle, text)); end do;
        if field[3] <> "" then Check(SetMain(handle, field[3])); end if;
        if mustProve then Check(SetProve(handle, 1)); end if;
        return NULL;
    end proc;

    # ---- Factoring

    Noting := proc(job)
        local said;
        said := JobWarnings(job);
        if said <> "" then WARNING("%1", said); end if;
        if JobProved(job) = 0 then allProved := false; end if;
        return NULL;
    end proc;

    NotedResult := proc(job, code)
        Noting(job);
        return JobResult(job, code);
    end proc;

    NotedStatement := proc(job, code)
        Noting(job);
        return JobStatement(job, code);
    end proc;

    # A call that ends in an error has proved nothing.
    StartProofs := proc()
        allProved := true;
        lastProved := false;
        return NULL;
    end proc;

    EndProofs := proc(result)
        lastProved := allProved;
        return result;
    end proc;

    Proved := proc()
        return lastProved;
    end proc;

    GoalCode := proc(goalName)
        return Place(goalName, ["factor", "cancel", "squarefree", "gcd"], "goal") - 1;
    end proc;

    StartSolving := proc(text, goal, field, mustProve, handle)
        SetField(handle, field, mustProve);
        return JobStartExpr(text, GoalCode(goal), handle);
    end proc;

    # [unit, [[factor, multiplicity], ...]]. The task is [goal, K, modulus, prove, settings, main].
    # Powers and exp go as they are, so the library decides which of them share an atom.
    Solve := proc(given, task)
        local p, vars, inputs, result;
        p := WithLists(given);
        vars := remove(type, Variables([p, task[2]]), 'specfunc'('anything', 'exp'));
        inputs := [ExpressionText(ToPlain(p, vars)), task[1],
            [task[3], Extensions(task[2], vars), MainText(task[6], vars)], task[4]];
        result := ReadValue(RunWith(StartSolving, inputs, task[5], NotedResult));
        return FromPlain(eval(subs(PlainName(0) = Complex(1), result)), vars);
    end proc;

    Multiplied := proc(p, task)
        local result, row, whole;
        result := Solve(p, task);
        whole := result[1] * mul(row[1]^row[2], row = result[2]);
        # Maple multiplies a number into a lone sum.
        if task[3] <> 0 and nops(result[2]) = 1 and result[2][1][2] = 1 then
            return modp(whole, task[3]);
        end if;
        return whole;
    end proc;

    SolveEach := proc(p, task)
        if type(p, {'list', 'set', 'relation', 'range', 'series', 'function'}) and
                not type(p, {'RootOf', Unexpanded()}) then
            return map(SolveEach, p, task);
        end if;
        return Multiplied(p, task);
    end proc;

    SolveOne := proc(p::algebraic, task)
        return Solve(p, task);
    end proc;

    GcdOfList := proc(polynomials::list(algebraic), task)
        return Multiplied(polynomials, task);
    end proc;

    # The procedures that differ only in their goal and in the form of their result.
    Solver := proc(goal, Finish)
        return proc(p, K::{algebraic, list, set} := [], {modulus::nonnegint := 0,
                prove::truefalse := false, method::string := "auto", threads::nonnegint := 1,
                timelimit::realcons := 0, main::algebraic := 0}, $)
            StartProofs();
            return EndProofs(Finish(p,
                [goal, K, modulus, prove, Settings(method, threads, timelimit, 1), main]));
        end proc;
    end proc;

    Factor := Solver("factor", SolveEach);
    Factors := Solver("factor", SolveOne);
    SquareFree := Solver("squarefree", SolveOne);
    Cancel := Solver("cancel", SolveEach);
    Gcd := Solver("gcd", GcdOfList);

    StartReading := proc(text, code, prime, mustProve, handle)
        Check(SetNotation(handle, code));
        return StartSolving(text, "factor", [prime, [], ""], mustProve, handle);
    end proc;

    FactorText := proc(text::string, {notation::string := "auto", modulus::nonnegint := 0,
            prove::truefalse := false, timelimit::realcons := 0}, $)
        local code;
        StartProofs();
        code := Place(notation, ["auto", "letters", "singular", "latex"], "notation") - 1;
        return EndProofs(RunWith(StartReading, [text, code, modulus, prove],
            Settings("auto", 1, timelimit, 1), NotedStatement));
    end proc;

    # The library's row is [factor, multiplicity, the rational factor's place, minimal polynomial].
    OverRow := proc(row, rationalFactors)
        local f;
        if nops(row) = 4 then
            f := subs(PlainName(0) = RootOf(row[4], PlainName(0)), row[1]);
        else
            f := evalf(subs(PlainName(0) = Complex(1), row[1]));
        end if;
        return [f, row[2], rationalFactors[row[3]]];
    end proc;

    FactorsOver := proc(p::algebraic, over::string, {digits::posint := 15,
            method::string := "auto", threads::nonnegint := 1, timelimit::realcons := 0}, $)
        local plain, vars, code, result;
        # Only until this procedure returns. It keeps sums and products from rounding the answer.
        Digits := digits;
        if hastype(p, 'RootOf') then error "a RootOf must be converted to radicals first"; end if;
        plain := WithLists(p);
        vars := Variables(plain);
        code := Place(over, ["real", "complex", "algebraic"], "the second argument");
        result := Run(JobStartSplit,
            [ExpressionText(ToPlain(plain, vars)), GoalCode("factor"), code],
            Settings(method, threads, timelimit, digits));
        return FromPlain([eval(subs(PlainName(0) = Complex(1), result[1])),
            map(OverRow, result[2], result[3])], vars);
    end proc;

    # ---- Inexact coefficients

    Exactly := proc(x)
        return SFloatMantissa(x) * 10^SFloatExponent(x);
    end proc;

    StartWithin := proc(text, task, code, toleranceText, bound, handle)
        Check(SetTolerance(handle, toleranceText));
        if bound <> 0 then Check(SetBound(handle, sprintf("%d", bound))); end if;
        return JobStartSplit(text, task, code, handle);
    end proc;

    FactorsWithin := proc(p::{algebraic, list}, tolerance::realcons, over::string := "real",
            {goal::string := "factor", maxdenominator::nonnegint := 0, digits::posint := 15,
            timelimit::realcons := 0}, $)
        local plain, vars, inputs, result;
        if hastype(p, 'RootOf') then error "a RootOf must be converted to radicals first"; end if;
        plain := WithLists(p);
        vars := Variables(plain);
        plain := subsindets(subsindets(ToPlain(plain, vars), 'nonreal', Spelt), 'float', Exactly);
        inputs := [ExpressionText(plain), GoalCode(goal),
            Place(over, ["real", "complex"], "the third argument"), RealText(evalf(tolerance)),
            maxdenominator];
        # The distance holds for the digits that the library prints, so none may be rounded off.
        Digits := digits + 340;
        result := Run(StartWithin, inputs, Settings("auto", 1, timelimit, digits));
        return FromPlain(eval(subs(PlainName(0) = Complex(1), result)), vars);
    end proc;

    # ---- Exact values from approximate ones

    RecoverRational := proc(x::float, bound::posint, {timelimit::realcons := 0}, $)
        return Run(JobStartRecover, [RealText(x), sprintf("%d", bound)],
            Settings("auto", 1, timelimit, 1));
    end proc;

    PolynomialThrough := proc(monomials::list, vars::list(name), points::list(list),
            bound::nonnegint := 0, {timelimit::realcons := 0}, $)
        local spareDigits, exactDigits, inputs, chosen, monomial;
        if indets(monomials, 'name') <> {op(vars)} then
            error "the monomials must use exactly the variables %1", vars;
        end if;
        spareDigits := 100;
        exactDigits := Digits + 2 * length(bound) + spareDigits;
        inputs := [PolynomialText(ToPlain(add(monomial, monomial = monomials), vars)),
            StringTools:-Join(map(PointText, points, exactDigits), ";")];
        chosen := Settings("auto", 1, timelimit, Digits);
        if bound = 0 then
            return FromPlain(evalf(Run(JobStartPoints, [op(inputs), ""], chosen)), vars);
        end if;
        return FromPlain(Run(JobStartPoints, [op(inputs), sprintf("%d", bound)], chosen), vars);
    end proc;

    # Maple calls it by itself only for a module that comes from a library archive.
    ModuleLoad();
end module:
