# Plays the picks of a Setlist run to Icecast, and tells the run who is listening.
# Written for Liquidsoap 2.1. See docs/on-air.md.

run = getenv("SETLIST_RUN")
token = getenv("SETLIST_TOKEN")
music = getenv(default="music", "MUSIC")
if run == "" then
  error.raise(error.invalid, "set SETLIST_RUN to the run's URL")
end

# Setlist is asked this many seconds before a track ends, so that its pick suits those listening now.
lead = 3.

let json.parse (tastes : {demands: [{id: string, utility: {items: [string]}}]}) =
  file.contents(getenv(default="tastes.json", "TASTES"))
likes = list.map(fun (row) -> (row.id, row.utility.items), tastes.demands)

# Returns the reply, or null if Setlist refuses the body. Raises an error if it is worth a retry.
def post(route, body) =
  headers = if token == "" then [] else [("Authorization", "Bearer #{token}")] end
  reply = http.post(data=body, headers=headers, timeout_ms=1000, "#{run}/#{route}")
  if reply.status_code == 200 then
    null("#{reply}")
  elsif reply.status_code == 400 then
    log.severe(label="setlist", "#{route}: #{reply}")
    null()
  else
    error.raise(error.http, "#{route}: #{reply.status_code} #{reply}")
  end
end

# Listeners

listeners = ref([])

# A stray % makes decoding fail in a way that cannot be caught.
def without_stray_percent(text) =
  string.replace(pattern="%(?![0-9a-fA-F]{2})", fun (_) -> "%25", text)
end

def query_of(uri) =
  snd(url.split(without_stray_percent(uri)))
end

# Icecast waits for this reply before it admits a listener, so nothing here calls Setlist.
def on_listener(~protocol=_, ~data, ~headers=_, _) =
  form = query_of("?#{data}")
  query = query_of(form["mount"])
  client = form["client"]
  others = list.filter(fun (listener) -> listener.client != client, !listeners)
  if form["action"] == "listener_add" then
    name = list.assoc(default=form["user"], "name", query)
    name = if list.assoc.mem(name, likes) then name else "default" end
    # Icecast numbers its clients from 0 after a restart, so the id also has the time.
    id = "#{name} #{int_of_float(time())}-#{client}"
    listeners := {client=client, id=id, name=name, posted=ref(false)}::others
  else
    listeners := others
  end
  http.response(headers=[("icecast-auth-user", "1")])
end

settings.harbor.bind_addrs.set(["127.0.0.1"])
listener_port = int_of_string(getenv(default="8001", "LISTENER_PORT"))
harbor.http.register(port=listener_port, method="POST", "/listener", on_listener)

def post_listener(id, name) =
  items = list.assoc(default=[], name, likes)
  null.defined(post("demands", json.stringify({id=id, utility={type="likes", items=items}})))
end

# Sending all who stay also removes those who left while Setlist or Liquidsoap was down.
reported = ref("")
def report_listeners() =
  present = !listeners
  staying = json.stringify({except=list.map(fun (listener) -> listener.id, present)})
  if staying != !reported then
    ignore(post("departures", staying))
    reported := staying
  end
  def report(listener) =
    if not !listener.posted then
      ignore(post_listener(listener.id, listener.name) or post_listener(listener.id, "default"))
      listener.posted := true
    end
  end
  list.iter(report, present)
end

# Tracks

picks = request.queue(id="picks", interactive=false)

# The backup plays whenever a track ends with no pick waiting. It lets the first pick go first.
started = ref(false)
backup = playlist(id="backup", getenv(default=music, "BACKUP"))
radio = fallback([picks, source.available(backup, {!started})])

# An M3U may write a path as a file: URL, or percent-encoded. A file with the very name comes first.
def file_of(item) =
  def locate(name) =
    if string.contains(prefix="/", name) then name else path.concat(music, name) end
  end
  without_scheme = string.replace(pattern="^file:(//(localhost)?)?", fun (_) -> "", item)
  decoded = locate(url.decode(plus=false, without_stray_percent(without_scheme)))
  if file.exists(locate(item)) then
    locate(item)
  elsif string.match(pattern="^https?://", item) then
    item
  else
    decoded
  end
end

received = ref(null())
next_ask = ref(0.)
failing = ref(false)
def ask(at) =
  reply = post("next", json.stringify({at=at, after=!received}))
  let json.parse (reply : {picks: [{step: int, item: string?}]}) = reply ?? '{"picks": []}'
  def play(pick) =
    received := null(pick.step)
    if null.defined(pick.item) then
      picks.push(request.create(file_of(null.get(pick.item))))
    end
    next_ask := at + 0.5
  end
  list.iter(play, reply.picks)
  failing := false
end

# Logs only the first of a series of failures.
def attempt(action) =
  try
    action()
  catch failure do
    if not !failing then
      log.severe(label="setlist", "A request failed: #{failure.message}")
    end
    failing := true
  end
end

def poll() =
  attempt(report_listeners)
  remaining = if radio.is_ready() then radio.remaining() else 0. end
  if picks.length() == 0 and 0. <= remaining and remaining < lead and time() > !next_ask then
    attempt({ask(time() + remaining)})
  end
  started := !started or radio.is_ready() or time() > !next_ask
end
thread.run(fast=false, every=0.2, poll)

def title(track) =
  if track["title"] == "" then [("title", path.basename(track["filename"]))] else [] end
end

# Icecast drops its listeners when it loses the source. Clearing them in on_connect would be too
# late, because Icecast can report a new listener before that is called.
output.icecast(
  %vorbis, host=getenv(default="127.0.0.1", "ICECAST_HOST"),
  port=int_of_string(getenv(default="8000", "ICECAST_PORT")),
  password=getenv(default="change-me", "ICECAST_PASSWORD"),
  mount="/radio", name="Setlist", public=false, on_disconnect={listeners := []},
  mksafe(metadata.map(title, radio))
)
