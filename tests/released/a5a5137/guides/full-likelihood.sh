cat > noisy.json <<'END'
{"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1, "noise_variance": 0.01,
 "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3], "jumps": {"law": "exponential", "rate": 0.25}}}
END
sslcarma simulate noisy.json --out path.csv
sslcarma fit path.csv --lengths 10,2,1 --method ml --save fitted.json --report fit.html
sslcarma filter fitted.json path.csv --method ml --ahead 3 --json > jumps.json
