// Says why the app cannot start. It is not built, and keeps to old syntax, so that an old browser can run it.
(function () {
  var TOO_OLD =
    'This browser is too old for FedReLa Lab. Update it, or use Safari 16.4, Chrome 111, Firefox 115 or later.';
  var NO_SIMD =
    'FedReLa Lab trains with WebAssembly SIMD, which this browser lacks or has switched off. Update the browser, or turn off Lockdown Mode or enhanced security for this site.';
  var FROM_DISK =
    'FedReLa Lab cannot run from a file on disk. Start it with the command fedrela-lab, or put its folder on a web server.';
  // The smallest module with a SIMD type: one function signature that returns a v128.
  var SIMD_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

  function say(text) {
    if (document.readyState === 'loading') {
      document.addEventListener('DOMContentLoaded', say.bind(null, text));
      return;
    }
    // Once the app runs, this paragraph is gone, and the app reports its own faults.
    var note = document.getElementById('starting');
    if (!note) return;
    note.setAttribute('role', 'alert');
    note.textContent = text;
  }

  function explainLost(address) {
    var lost =
      'A part of FedReLa Lab did not arrive. Check the connection, and reload the page. If that does not help, the host lacks ' +
      address;
    say(lost);
    fetch(address, { cache: 'no-store' }).then(
      function (response) {
        var type = response.headers.get('Content-Type') || 'no type';
        // HTML in a script's place is a host's fallback for a file that it lacks.
        if (response.ok && !/javascript|html/.test(type))
          say(
            'The server sends scripts as ' +
              type +
              ', so the browser will not run FedReLa Lab. It must send .js files as text/javascript, as the command fedrela-lab --host does.'
          );
      },
      say.bind(null, lost)
    );
  }

  function obstacle() {
    if (location.protocol === 'file:') return FROM_DISK;
    if (!Array.prototype.toSorted) return TOO_OLD;
    if (!window.WebAssembly || !WebAssembly.validate(new Uint8Array(SIMD_MODULE))) return NO_SIMD;
  }

  function onError(event) {
    var script = event.target;
    if (script.type === 'module') explainLost(script.src);
    else if (event.error instanceof SyntaxError) say(TOO_OLD);
    else if (event.message)
      say('FedReLa Lab could not start: ' + event.message + '. Reload the page, or try another browser.');
  }

  var reason = obstacle();
  if (reason) {
    document.documentElement.setAttribute('data-unsupported', '');
    say(reason);
  } else window.addEventListener('error', onError, true);
})();
