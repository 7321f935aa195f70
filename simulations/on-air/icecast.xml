<!-- Icecast for radio.liq. To go public, change the passwords, the hostname and the bind-address. -->
<icecast>
  <hostname>127.0.0.1</hostname>
  <listen-socket>
    <port>8000</port>
    <bind-address>127.0.0.1</bind-address>
  </listen-socket>
  <authentication>
    <source-password>change-me</source-password>
    <admin-user>admin</admin-user>
    <admin-password>change-me-too</admin-password>
  </authentication>

  <mount type="normal">
    <mount-name>/radio</mount-name>
    <public>0</public>
    <!-- Icecast turns a listener away if this URL does not answer, so it is Liquidsoap's and not Setlist's. -->
    <authentication type="url">
      <option name="listener_add" value="http://127.0.0.1:8001/listener"/>
      <option name="listener_remove" value="http://127.0.0.1:8001/listener"/>
      <option name="auth_header" value="icecast-auth-user: 1"/>
    </authentication>
  </mount>

  <fileserve>0</fileserve>
  <paths>
    <logdir>.</logdir>
    <webroot>/usr/share/icecast2/web</webroot>
    <adminroot>/usr/share/icecast2/admin</adminroot>
  </paths>
  <logging>
    <accesslog>access.log</accesslog>
    <errorlog>-</errorlog>
    <loglevel>2</loglevel>
  </logging>
</icecast>
