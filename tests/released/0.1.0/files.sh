# How release 0.1.0 wrote files/. Everything is synthetic.

cat >model.json <<'END'
{"format": 1, "ar": [3, 0.5], "ma": [2], "step": 0.25,
 "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3], "jumps": {"law": "exponential", "rate": 0.25}}}
END
cat >noisy.json <<'END'
{"format": 1, "ar": [2.2, 1.9, 0.6], "ma": [1.5], "step": 0.5, "noise_variance": 0.04,
 "driver": {"lengths": [2, 1], "rates": [1, 4], "drift": 0.3, "jumps": {"law": "gamma", "shape": 2, "rate": 1}}}
END
sslcarma simulate noisy.json --periods 8 --seed 2 --out short.csv
sslcarma simulate model.json --periods 60 --seed 1 --out path.csv
sslcarma fit path.csv --lengths 10,2,1 --save fitted.json
sslcarma fit path.csv --lengths 10,2,1 --method ls --json >fit-report.json
head -n 61 path.csv >path-start.csv
rm path.csv

sslcarma simulate --prices --periods 2 --seed 3 --out prices.csv
sslcarma simulate --prices --periods 61 --seed 4 | sslcarma rv - --market nyse --window 130m --returns >later.csv
head -n -3 later.csv >rv.csv
for model in adaptive score log-sslcarma sslcarma carma har-d component seasonal-mean; do
  sslcarma forecast rv.csv --model $model --save forecaster-$model.json
done
