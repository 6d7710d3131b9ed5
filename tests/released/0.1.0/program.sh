# A script written for release 0.1.0. It runs in a copy of files/.

mkdir exact fitted keys

sslcarma simulate --periods 3 --seed 5 >exact/simulate.csv
sslcarma simulate noisy.json --periods 4 --seed 6 --step 0.25 --json >exact/simulate.json
sslcarma simulate fitted.json --periods 1 >exact/simulate-fitted.csv
sslcarma filter noisy.json short.csv --smooth --ahead 4 --json >exact/filter.json
sslcarma filter fitted.json path-start.csv --increments --out exact/filter-fitted.csv
sslcarma filter fit-report.json path-start.csv --ahead 2 --json >exact/filter-report.json

sslcarma simulate model.json --periods 60 --seed 1 --out path.csv
sslcarma fit path.csv --lengths 10,2,1 --json >fitted/fit-qml.json
sslcarma fit path.csv --lengths 13 --order 2,1 --step 0.25 --method ls --fix a1=3 --json >fitted/fit-ls.json
sslcarma fit path.csv --lengths 10,2,1 --method ls --total-rate 28 --json >keys/fit-ls.json
sslcarma fit path.csv --lengths 10,2,1 --method pathwise --save fitted/pathwise-model.json
sslcarma fit path.csv --lengths 10,2,1 --method pathwise --bootstrap 20 --seed 2 --json >keys/bootstrap.json
sslcarma montecarlo --replications 2 --periods 60 --step 0.25 --methods qml,pathwise --seed 3 --threads 1 \
  --out study --json >keys/montecarlo.json
cp study/estimates.csv fitted/
cp study/table.csv keys/

sslcarma rv prices.csv --market nyse --returns >exact/rv.csv
sslcarma rv prices.csv --session 09:30-11:30,13:00-15:00 --tz America/New_York --stamp start --every 10m \
  --window 60m --measure bipower --from 2024-01-03 >exact/rv-session.csv
sslcarma rv prices.csv --market nyse --grid sequence --complete-days >exact/rv-sequence.csv
sslcarma inspect prices.csv --market nyse --json >keys/inspect.json

for model in adaptive score log-sslcarma sslcarma carma har-d component seasonal-mean; do
  sslcarma forecast --load forecaster-$model.json --ahead 4 --json >exact/forecast-$model.json
  sslcarma forecast later.csv --load forecaster-$model.json --level 0.8 --json >exact/update-$model.json
done
sslcarma forecast rv.csv --model har-d --ahead 2 --days-per-year 250 --json >fitted/forecast.json
sslcarma backtest rv.csv --train 0.8 --refit never --models har-d,seasonal-mean --forecasts fitted/forecasts.csv \
  --json >fitted/backtest.json
sslcarma compare rv.csv --lengths 2,1 --json >keys/compare.json

sslcarma simulate --prices --periods 61 --seed 4 --out long.csv
sslcarma analyze long.csv --market nyse --window 130m --model har-d --models seasonal-mean --title Example \
  --out report.html --json >keys/analyze.json
grep -q '</html>' report.html
