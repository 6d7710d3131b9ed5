cat > model.json <<'END'
{"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1,
 "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3], "drift": 0,
            "jumps": {"law": "exponential", "rate": 0.25}}}
END
sslcarma simulate model.json --periods 200 --seed 1 > path.csv
head -4 path.csv
sslcarma filter model.json path.csv
printf 'slot,value\n1,36.2\n2,\n3,27.5\n4,24.0\n' > gap.csv
sslcarma filter model.json gap.csv --smooth --out filled.csv
sslcarma filter model.json path.csv --smooth --ahead 5 --json > filtered.json
sslcarma filter model.json path.csv --increments --out filtered.csv
sslcarma filter model.json gap.csv --ahead 3 --paths 100 --seed 1 --out paths.csv
sslcarma describe model.json
cat > flow.json <<'END'
{"format": 2, "ar": [0.8], "step": 1, "sampling": "mean",
 "driver": {"kind": "gamma", "lengths": [1], "rates": [0.5], "scale": 4}}
END
sslcarma simulate flow.json --periods 4000 --out flow.csv
sslcarma fit flow.csv --lengths 1 --order 1,0 --driver gamma --sampling mean
