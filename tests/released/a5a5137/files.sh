# How commit a5a5137 wrote files/. Everything is synthetic.

cat >seasons.json <<'END'
{"format": 2, "ar": [0.3], "step": 1, "driver": {"kind": "brownian", "lengths": [30.5], "variances": [150]},
 "harmonics": {"mean": [11, -9, -3], "log_intensity": [0.6, 0]}}
END
cat >means.json <<'END'
{"format": 2, "ar": [0.8], "step": 1, "sampling": "mean",
 "driver": {"kind": "gamma", "lengths": [1], "rates": [0.5], "scale": 4}}
END
cat >nig.json <<'END'
{"format": 2, "ar": [0.6, 1.3], "ma": [0.7], "step": 0.5,
 "driver": {"kind": "nig", "lengths": [1.5, 0.5], "rates": [2, 3], "scale": 1.5, "skew": 0.5}}
END
cat >inverse-gaussian.json <<'END'
{"format": 2, "ar": [0.5], "step": 1, "driver": {"kind": "inverse-gaussian", "lengths": [3, 1], "rates": [2, 3], "scale": 2}}
END
cat >relative.json <<'END'
{"format": 2, "ar": [0.4], "step": 1, "noise_variance": 0.1, "noise_law": "gamma",
 "driver": {"lengths": [1], "rates": [0.4], "drift": 0.2, "jumps": {"law": "constant", "size": 2}}}
END
cat >noisy.json <<'END'
{"format": 1, "ar": [0.7], "step": 1, "noise_variance": 0.01,
 "driver": {"lengths": [3, 1], "rates": [1, 1.5], "jumps": {"law": "exponential", "rate": 0.25}}}
END

# Hourly loads of two stations across a clock change. The last three rows hold only the regressors.
sslcarma simulate inverse-gaussian.json --periods 75 --seed 2 | awk -F, '
  BEGIN { print "time,station,load,cold,wind" }
  NR > 1 {
    n = NR - 2; cold = 5 + 4 * sin(n * n); wind = (7 * n) % 11
    stamp = sprintf("2024-10-%02dT%02d:00Z", 18 + int(n / 24), n % 24)
    load = n < 297 ? sprintf("%.4f", $2 + 2 * cold - 0.5 * wind + 9 * (n % 24 >= 8)) : ""
    if (n % 37 != 20) printf "%s,north,%s,%.3f,%d\n", stamp, load, cold, wind
    if (n < 12) printf "%s,south,%.4f,%.3f,%d\n", stamp, $2, cold, wind
  }' >load.csv
sslcarma fit load.csv --column load --station north --regressors cold,wind --tz Europe/Berlin \
  --lengths 24 --order 1,0 --save load.json

# A light curve, at irregular times and with error bars.
sslcarma simulate nig.json --periods 100 --seed 3 | awk -F, '
  BEGIN { print "mjd,mag,magerr" }
  NR > 1 && (NR * NR) % 7 < 3 { printf "%.3f,%.4f,%.2f\n", 58000 + $1 + 0.1 * sin(NR), $2 + 0.3 * sin(NR * NR), 0.2 + 0.02 * (NR % 5) }' >star.csv
sslcarma fit star.csv --order 2,1 --driver brownian --save star.json

# The days from 2 January to 26 March, of which a forecaster has seen all but the last day and a slot.
printf '%s\n' date,time,name 2024-01-31,14:00,FOMC 2024-02-21,14:00,FOMC 2024-03-20,14:00,FOMC 2024-03-27,14:00,FOMC \
  2024-02-01,16:30,Earnings 2024-03-26,16:30,Earnings >events.csv
printf '%s\n' date,close 2024-02-14,13:50 2024-03-28,13:50 2024-04-01, >days.csv
sslcarma simulate --prices --periods 61 --seed 4 | sslcarma rv - --market nyse --window 130m --returns >later.csv
head -n -4 later.csv >rv.csv
for model in adaptive sslcarma-ml har-d; do
  sslcarma forecast rv.csv --model $model --market nyse --events events.csv --save forecaster-$model.json
done
