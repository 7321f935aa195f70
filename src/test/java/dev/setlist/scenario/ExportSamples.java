package dev.setlist.scenario;

import java.util.Map;

/** Made-up exports of two tracks, with the headings that each program writes. */
public final class ExportSamples {
  public static final Map<String, String> TRACKS =
      Map.ofEntries(
          Map.entry(
              "spotify-extended.json",
              """
              [{"ts": "2026-05-04T09:03:00Z", "ms_played": 180000, "ip_addr": "192.0.2.1",
                "master_metadata_track_name": "Rain", "master_metadata_album_artist_name": "Nova"},
               {"ts": "2026-05-04T09:04:00Z", "ms_played": 9000, "ip_addr": "192.0.2.1",
                "master_metadata_track_name": null, "episode_name": "News"},
               {"ts": "2026-05-04T09:05:00Z", "ms_played": 20000, "ip_addr": "192.0.2.2",
                "master_metadata_track_name": "Salt", "master_metadata_album_artist_name": "Ash"}]
              """),
          Map.entry(
              "spotify.json",
              """
              [{"endTime": "2026-05-04 09:03", "artistName": "Nova", "trackName": "Rain", "msPlayed": 180000},
               {"endTime": "2026-05-04 09:05", "artistName": "Ash", "trackName": "Salt", "msPlayed": 20000}]
              """),
          Map.entry(
              "lastfm.csv",
              """
              uts,utc_time,artist,artist_mbid,album,album_mbid,track,track_mbid
              1777885440,"04 May 2026, 09:04",Ash,,Embers,,Salt,
              1777885200,"04 May 2026, 09:00",Nova,n1,Skies,s1,Rain,r1
              """),
          Map.entry(
              "lastfm-bare.csv",
              """
              Ash,Embers,Salt,04 May 2026 09:04
              Nova,Skies,Rain,04 May 2026 09:00
              """),
          Map.entry(
              "listenbrainz.jsonl",
              """
              {"inserted_at": 1780000000, "listened_at": 1777885440, "track_metadata": {"track_name": "Salt", "artist_name": "Ash"}}
              {"inserted_at": 1780000009, "listened_at": 1777885200, "track_metadata": {"track_name": "Rain", "artist_name": "Nova"}}
              """),
          Map.entry(
              "youtube.json",
              """
              [{"header": "YouTube", "title": "Watched Ash - Salt", "titleUrl": "https://video.example/watch?v=s",
                "time": "2026-05-04T09:04:00Z", "products": ["YouTube"]},
               {"header": "YouTube", "title": "Watched Buy now", "titleUrl": "https://video.example/watch?v=b",
                "time": "2026-05-04T09:03:00Z", "products": ["YouTube"], "details": [{"name": "Ads"}]},
               {"header": "YouTube", "title": "Watched a removed video", "time": "2026-05-04T09:02:00Z"},
               {"header": "YouTube", "title": "Watched Nova - Rain", "titleUrl": "https://video.example/watch?v=r",
                "time": "2026-05-04T09:00:00Z", "products": ["YouTube"]}]
              """),
          Map.entry(
              "netflix.csv",
              """
              Title,Date
              Ash - Salt,5/13/26
              Nova - Rain,5/4/26
              """),
          Map.entry(
              "apple-activity.csv",
              """
              Artist Name,Content Name,Event Type,Event Start Timestamp,Play Duration Milliseconds,Metrics Client Id
              Nova,Rain,PLAY_START,2026-05-04T09:00:00Z,0,c1
              Ash,Salt,PLAY_END,2026-05-04T09:04:00Z,20000,c2
              Nova,Rain,PLAY_END,2026-05-04T09:00:00Z,180000,c1
              """),
          Map.entry(
              "spinitron.csv",
              """
              "Playlist Date-time","DJ Name",Date,Time,Date-time,Artist,Song,Release,Label
              2026-05-04T08:00:00-0700,Kim,"May 4, 2026","9:04:00 AM",2026-05-04T09:04:00-0700,Ash,Salt,Embers,North
              2026-05-04T08:00:00-0700,Kim,"May 4, 2026","9:00:00 AM",2026-05-04T09:00:00-0700,Nova,Rain,Skies,North
              """),
          Map.entry(
              "spinitron-shows.csv",
              """
              Time,Artist,Song,Disk,Disk Format,Label
              09:00:00,Nova,Rain,Skies,CD,North
              Playlist Date,On Air,Off Air,Show Name
              2026-05-04,09:03:00,10:00:00,Late
              09:04:00,Ash,Salt,Embers,CD,North
              """),
          Map.entry(
              "azuracast.csv",
              """
              Date,Time,Listeners,Delta,Track,Artist,Playlist,Streamer
              2026-05-04,1:04pm,7,-1,Salt,Ash,default,
              2026-05-04,9:00am,8,0,Rain,Nova,default,
              """),
          Map.entry(
              "playlist.log",
              """
              04/May/2026:09:00:00 +0200|/live|3|Nova - Rain
              04/May/2026:09:00:00 +0200|/low|1|Nova - Rain
              04/May/2026:09:03:00 +0200|/live|3| -
              04/May/2026:09:04:00 +0200|/live|2|Ash - Salt
              """),
          Map.entry(
              "exportify.csv",
              """
              Track URI,Track Name,Album Name,Artist Name(s),Duration (ms),Added By,Added At
              spotify:track:1,"Rain","Skies","Nova",180000,kim,2026-02-02T10:00:00Z
              spotify:track:2,"Salt","Embers","Ash",20000,lee,2026-01-01T10:00:00Z
              """),
          Map.entry(
              "library.xml",
              """
              <?xml version="1.0" encoding="UTF-8"?>
              <!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "PropertyList-1.0.dtd">
              <plist version="1.0"><dict><key>Tracks</key><dict>
              <key>8</key><dict><key>Track ID</key><integer>8</integer><key>Loved</key><true/>
              <key>Name</key><string>S&#97;lt</string><key>Artist</key><string>Ash</string>
              <key>Total Time</key><integer>20000</integer></dict>
              <key>9</key><dict><key>Track ID</key><integer>9</integer>
              <key>Name</key><string>Rain</string><key>Artist</key><string>Nova</string>
              <key>Total Time</key><integer>180000</integer></dict></dict>
              <key>Playlists</key><array><dict><key>Playlist Items</key><array>
              <dict><key>Track ID</key><integer>9</integer></dict>
              <dict><key>Track ID</key><integer>8</integer></dict></array></dict></array></dict></plist>
              """),
          Map.entry(
              "library.txt",
              "Name\tArtist\tComposer\tAlbum\tSize\tTime\tDisc Number\tTrack Count\tPlays"
                  + "\tLocation\r"
                  + "Rain\tNova\tLee\tSkies\t7000\t180\t1\t9\t4\t/music/1.m4a\r"
                  + "Salt\tAsh\t\tEmbers\t900\t20\r"),
          Map.entry(
              "list.pls",
              """
              [playlist]
              File10=b.mp3
              Title10=Ash - Salt
              Length10=20
              file9 = a.mp3
              Title9=Nova - Rain
              Length9=180
              NumberOfEntries=2
              """),
          Map.entry(
              "list.xspf",
              """
              <playlist version="1" xmlns="http://xspf.org/ns/0/"><title>Monday</title><trackList>
              <track><location>file:///a.mp3</location><title>Rain</title><creator>Nova</creator>
              <duration>180000</duration><extension><title>Other</title></extension></track>
              <track><title><![CDATA[Salt]]></title><creator>Ash</creator><duration>20000</duration></track>
              </trackList></playlist>
              """),
          Map.entry(
              "annotate.txt",
              """
              annotate:title="Rain",note="a \\"b\\", c:d",artist="Nova",duration="180.00":/music/a.mp3
              annotate:duration=20.,title='Salt':annotate:artist="Ash":/music/b.mp3
              """));

  private ExportSamples() {}
}
