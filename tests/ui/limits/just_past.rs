use rxmacro::rewrite;

/// Multiplies the literals by each factor, and then adds one more.
macro_rules! times {
    (one [$($x:tt)*] [] $more:tt) => { rewrite!(concat!($($x,)* $more) => "") };
    (nest [$($x:tt)*] [] $more:tt) => { times!(close [$($x)*] [$($x ")")*] $more) };
    (close [$($x:tt)*] [$($_:tt $y:tt)*] $more:tt) => { rewrite!(concat!($($x,)* $more, $($y),*) => "") };
    (rules [$($x:tt)*] [] $more:tt) => { rewrite!($($x => "",)* $more => "") };
    ($how:tt [$($x:tt)*] [2 $($n:tt)*] $more:tt) => { times!($how [$($x $x)*] [$($n)*] $more) };
    ($how:tt [$($x:tt)*] [5 $($n:tt)*] $more:tt) => { times!($how [$($x $x $x $x $x)*] [$($n)*] $more) };
    ($how:tt $xs:tt [10 $($n:tt)*] $more:tt) => { times!($how $xs [2 5 $($n)*] $more) };
}

fn main() {
    rewrite!(r"\w{1000}" => "");
    rewrite!("a{500001}" => "");
    rewrite!("((a{1000}){1000}){1000}" => "");
    rewrite!(r"a{500000}" => "", r"b{500000}" => "", r"c{500000}" => "", r"d{500000}" => "", "e" => "");
    times!(one ["a"] [10 10 10 10 10] "a");
    times!(one ["(a)"] [5 10 10] "(a)");
    times!(one ["(?=a)"] [2 10 10] "(?=a)");
    times!(one [r"\d"] [2 10 10 10] r"\d");
    times!(nest ["(?:"] [5 5 10] "(?:a)");
    times!(rules ["a"] [10 10 10] "a");
}
