-- For wrk: ask for each path in a file in turn, and count the records and the faults in the answers.

local requests, asked, threads = {}, 0, {}
records, faults = 0, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(arguments)
  for path in io.lines(arguments[1]) do
    table.insert(requests, wrk.format("GET", path))
  end
end

function request()
  asked = asked % #requests + 1
  return requests[asked]
end

function response(status, headers, body)
  local found, at = 0, body:find("<leader>", 1, true)
  while at do
    found, at = found + 1, body:find("<leader>", at + 1, true)
  end
  records = records + found
  local hits = tonumber(body:match("numberOfRecords>(%d+)"))
  if status ~= 200 or not hits or found ~= math.min(hits, 10) or body:find("srw/diagnostic/1/", 1, true) then
    faults = faults + 1
  end
end

function done(summary)
  local errors, thread = summary.errors, threads[1]
  local lost = errors.connect + errors.read + errors.write + errors.timeout
  print(summary.requests, summary.duration / 1e6, thread:get("records"), thread:get("faults") + lost)
end
